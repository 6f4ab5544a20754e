import type { MacAddress } from '../../../../protocols/wifi/address.js';
import {
  Akm,
  type Element,
  findVendorElement,
  IEEE_OUI,
  parseElements,
  parseSecurity,
  type Security,
  usesFils,
} from '../../../../protocols/wifi/elements.js';
import { type EapolKey, KeyInfo } from '../../../../protocols/wifi/security/eapol-key.js';
import {
  deriveForTransition,
  keyHoldersOf,
  parseTransition,
  type Transition,
  usesFastTransition,
} from '../../../../protocols/wifi/security/fast-transition.js';
import { Kde } from '../../../../protocols/wifi/security/key-data.js';
import {
  derivePairwise,
  keySuiteOf,
  type PairwiseKeys,
} from '../../../../protocols/wifi/security/pairwise-keys.js';
import type { KeyOutcome, UnsupportedFeature } from './key-record.js';
import type { Keyring } from './keyring.js';

/** Messages are repeated and attempts overlap, so a few of each are kept. */
const KEPT = 4;
const PASSPHRASE_AKMS: number[] = [Akm.psk, Akm.pskSha256, Akm.ftPsk];
const KNOWN_AKMS: number[] = Object.values(Akm);

export interface FoundKeys {
  keys: PairwiseKeys;
  /** The station's choice. */
  security: Security;
}

export interface Finding {
  outcome: KeyOutcome;
  found?: FoundKeys;
}

export interface LinkEnds {
  accessPoint: MacAddress;
  station: MacAddress;
}

const keep = <Item>(items: readonly Item[], item: Item): Item[] => [item, ...items].slice(0, KEPT);

/** Pairs up the nonces of one link's handshake messages, and finds the PTK that signs them. */
export class KeyFinder {
  #offers: EapolKey[] = [];
  #replies: EapolKey[] = [];
  #found: FoundKeys[] = [];

  constructor(
    private readonly keyring: Keyring,
    /** The network's name, as far as it is known. */
    private readonly ssid: () => string | undefined,
  ) {}

  noteMessage1(offer: EapolKey): void {
    this.#offers = keep(this.#offers, offer);
  }

  checkMessage2(reply: EapolKey, ends: LinkEnds): Finding {
    this.#replies = keep(this.#replies, reply);
    const found = this.signerOf(reply) ?? this.#search(this.#offers, [reply], reply, ends);
    if (found) return { outcome: 'found', found };
    const isPair = this.#offers.some((offer) => offer.replayCounter === reply.replayCounter);
    return { outcome: this.#explainReply(reply, isPair) };
  }

  /** Message 3 repeats the nonce of message 1, so it can stand in for a missed one. */
  checkMessage3(message: EapolKey, ends: LinkEnds, mayStandIn: boolean): Finding {
    const replies = mayStandIn ? this.#replies : [];
    const found = this.signerOf(message) ?? this.#search([message], replies, message, ends);
    if (found) return { outcome: 'found', found };
    const reply = replies.find(({ replayCounter }) => replayCounter + 1n === message.replayCounter);
    const [latest] = this.#replies;
    if (!latest) return { outcome: 'incomplete' };
    return { outcome: this.#explainReply(reply ?? latest, reply !== undefined) };
  }

  /** Either reassociation frame of a roam holds both nonces, and names the key that they go with. */
  checkRoam(elements: readonly Element[], security: Security, ends: LinkEnds): Finding {
    const nonces = parseTransition(elements, security.akm)?.nonces;
    const wanted = parseSecurity(elements)?.keyName;
    if (!nonces || !wanted) return { outcome: 'unsupported' };
    for (const { keys, name } of this.#deriveTransitions(elements, security, ends, nonces)) {
      if (name.toString('hex') === wanted)
        return { outcome: 'found', found: this.#keep(keys, security) };
    }
    return { outcome: this.#explain(security, elements, true) };
  }

  signerOf(message: EapolKey): FoundKeys | undefined {
    return this.#found.find(({ keys }) => keys.verifies(message));
  }

  #keep(keys: PairwiseKeys, security: Security): FoundKeys {
    const found = { keys, security };
    this.#found = keep(this.#found, found);
    return found;
  }

  #search(offers: EapolKey[], replies: EapolKey[], signed: EapolKey, ends: LinkEnds) {
    for (const reply of replies) {
      for (const offer of offers) {
        for (const keys of this.#derive(offer, reply, ends)) {
          if (keys.verifies(signed)) return this.#keep(keys, securityOf(reply));
        }
      }
    }
    return undefined;
  }

  *#derive(offer: EapolKey, reply: EapolKey, ends: LinkEnds): Iterable<PairwiseKeys> {
    const security = securityOf(reply);
    const { akm, pairwise: cipher } = security;
    const nonces = [offer.nonce, reply.nonce] as const;
    if (usesFastTransition(akm)) {
      const elements = parseElements(reply.data);
      for (const { keys } of this.#deriveTransitions(elements, security, ends, nonces)) yield keys;
    } else if (cipher) {
      const addresses = [ends.accessPoint, ends.station] as const;
      for (const pmk of this.keyring.masterKeys(this.ssid())) {
        const suite = keySuiteOf(reply.info & KeyInfo.version, akm, pmk);
        if (suite) yield derivePairwise(suite, pmk, { addresses, nonces, cipher });
      }
    }
  }

  *#deriveTransitions(
    elements: readonly Element[],
    { akm, pairwise: cipher }: Security,
    ends: LinkEnds,
    nonces: Transition['nonces'],
  ) {
    const holders = keyHoldersOf(elements, akm);
    if (!holders || !cipher) return;
    const seen = this.ssid();
    for (const ssid of seen === undefined ? this.keyring.ssids : [seen]) {
      for (const masterKey of this.keyring.masterKeys(ssid)) {
        const derived = deriveForTransition(masterKey, {
          akm,
          cipher,
          ssid,
          holders,
          nonces,
          ...ends,
        });
        if (derived) yield derived;
      }
    }
  }

  #explainReply(reply: EapolKey, hasBothNonces: boolean): KeyOutcome {
    if (unsupportedFeatureOf(reply)) return 'unsupported';
    return this.#explain(securityOf(reply), parseElements(reply.data), hasBothNonces);
  }

  /** A key is called wrong only if it was meant for this network, and both nonces were seen. */
  #explain(security: Security, elements: readonly Element[], hasBothNonces: boolean): KeyOutcome {
    const { keyring } = this;
    const { akm } = security;
    if (!security.pairwise || !KNOWN_AKMS.includes(akm)) return 'unsupported';
    if (usesFastTransition(akm) && !keyHoldersOf(elements, akm)) return 'unsupported';
    if (!keyring.hasPmks) {
      if (!PASSPHRASE_AKMS.includes(akm)) return 'needs-pmk';
      if (!keyring.hasPassphrase) return 'none-given';
      if (!keyring.hasPassphraseFor(this.ssid())) return 'other-network';
    }
    if (usesFastTransition(akm) && (this.ssid() ?? keyring.ssids[0]) === undefined)
      return 'needs-ssid';
    return hasBothNonces ? 'wrong' : 'incomplete';
  }
}

/** Only the devices of a multi-link connection name an address of their own in a handshake. */
export function unsupportedFeatureOf({ data, info }: EapolKey): UnsupportedFeature | undefined {
  if (info & KeyInfo.encrypted) return undefined;
  const elements = parseElements(data);
  if (findVendorElement(elements, IEEE_OUI, Kde.macAddress)) return 'multi-link';
  return usesFils(parseSecurity(elements)?.akm) ? 'FILS' : undefined;
}

/** Without its element, the descriptor version still tells TKIP from CCMP. */
function securityOf({ data, info }: EapolKey): Security {
  const cipher = (info & KeyInfo.version) === 1 ? 'TKIP' : 'CCMP-128';
  const implied = { akm: Akm.psk, pairwise: cipher, group: cipher } as const;
  return (
    parseSecurity(parseElements(data)) ?? {
      protocol: 'RSN',
      managementProtection: 'off',
      ...implied,
    }
  );
}
