import type { MacAddress } from '../../../../protocols/wifi/address.js';
import {
  Akm,
  parseElements,
  parseSecurity,
  type Security,
} from '../../../../protocols/wifi/elements.js';
import { type EapolKey, KeyInfo } from '../../../../protocols/wifi/security/eapol-key.js';
import { keySuiteOf, PairwiseKeys } from '../../../../protocols/wifi/security/pairwise-keys.js';
import type { KeyOutcome } from '../link-journal.js';
import type { Keyring } from './keyring.js';

/** Messages are repeated and attempts overlap, so a few of each are kept. */
const KEPT = 4;
const PASSPHRASE_AKMS: number[] = [Akm.psk, Akm.pskSha256];
const KNOWN_AKMS: number[] = Object.values(Akm);

export interface FoundKeys {
  keys: PairwiseKeys;
  /** The station's choice, from message 2. */
  security: Security;
}

export interface Finding {
  outcome: KeyOutcome;
  found?: FoundKeys;
}

const keep = <Item>(items: readonly Item[], item: Item): Item[] => [item, ...items].slice(0, KEPT);

/** Pairs up the nonces of one link's handshake messages, and finds the PTK that signs them. */
export class KeyFinder {
  #offers: EapolKey[] = [];
  #replies: EapolKey[] = [];
  #found: FoundKeys[] = [];

  constructor(
    private readonly keyring: Keyring,
    private readonly addresses: readonly [MacAddress, MacAddress],
    /** The network's name, as far as it is known. */
    private readonly ssid: () => string | undefined,
  ) {}

  noteMessage1(offer: EapolKey): void {
    this.#offers = keep(this.#offers, offer);
  }

  checkMessage2(reply: EapolKey): Finding {
    this.#replies = keep(this.#replies, reply);
    const found = this.signerOf(reply) ?? this.#search(this.#offers, [reply], reply);
    if (found) return { outcome: 'found', found };
    const isPair = this.#offers.some((offer) => offer.replayCounter === reply.replayCounter);
    return { outcome: this.#explain(reply, isPair) };
  }

  /** Message 3 repeats the nonce of message 1, so it can stand in for a missed one. */
  checkMessage3(message: EapolKey, mayStandIn: boolean): Finding {
    const replies = mayStandIn ? this.#replies : [];
    const found = this.signerOf(message) ?? this.#search([message], replies, message);
    if (found) return { outcome: 'found', found };
    const reply = replies.find(({ replayCounter }) => replayCounter + 1n === message.replayCounter);
    const [latest] = this.#replies;
    return { outcome: latest ? this.#explain(reply ?? latest, reply !== undefined) : 'incomplete' };
  }

  signerOf(message: EapolKey): FoundKeys | undefined {
    return this.#found.find(({ keys }) => keys.verifies(message));
  }

  #search(offers: EapolKey[], replies: EapolKey[], signed: EapolKey): FoundKeys | undefined {
    for (const reply of replies) {
      for (const offer of offers) {
        const found = this.#derive(offer, reply).find(({ keys }) => keys.verifies(signed));
        if (!found) continue;
        this.#found = keep(this.#found, found);
        return found;
      }
    }
    return undefined;
  }

  #derive(offer: EapolKey, reply: EapolKey): FoundKeys[] {
    const security = securityOf(reply);
    const cipher = security.pairwise;
    if (!cipher) return [];
    const exchange = {
      addresses: this.addresses,
      nonces: [offer.nonce, reply.nonce],
      cipher,
    } as const;
    return this.keyring.masterKeys().flatMap((pmk) => {
      const suite = keySuiteOf(reply.info & KeyInfo.version, security.akm, pmk);
      return suite ? [{ keys: new PairwiseKeys(suite, pmk, exchange), security }] : [];
    });
  }

  /** A key is called wrong only if it was meant for this network, and both nonces were seen. */
  #explain(reply: EapolKey, hasBothNonces: boolean): KeyOutcome {
    const { keyring } = this;
    const security = securityOf(reply);
    if (!security.pairwise || !KNOWN_AKMS.includes(security.akm)) return 'unsupported';
    if (!keyring.hasPmks) {
      if (!PASSPHRASE_AKMS.includes(security.akm)) return 'needs-pmk';
      if (!keyring.hasPassphrase) return 'none-given';
      if (keyring.ssid && (this.ssid() ?? keyring.ssid) !== keyring.ssid) return 'other-network';
    }
    return hasBothNonces ? 'wrong' : 'incomplete';
  }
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
