import {
  type HandshakeOutcome,
  type KeyCheck,
  wifiHandshakeMachine,
} from '../../../../machines/wifi/handshake.js';
import { formatAddress, type MacAddress } from '../../../../protocols/wifi/address.js';
import type { Element, Security } from '../../../../protocols/wifi/elements.js';
import { type EapolKey, KeyInfo } from '../../../../protocols/wifi/security/eapol-key.js';
import { parseTransition } from '../../../../protocols/wifi/security/fast-transition.js';
import {
  type KeyData,
  readKeyData,
  readTransitionKeys,
} from '../../../../protocols/wifi/security/key-data.js';
import type { Role, TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';
import type { Spawned } from '../../../kernel/spawner.js';
import type { LinkJournal } from '../link-journal.js';
import type { ReceiverContext } from '../receiver-context.js';
import {
  type Finding,
  type FoundKeys,
  KeyFinder,
  type LinkEnds,
  unsupportedFeatureOf,
} from './key-finder.js';
import type { StationKeys } from './station-keys.js';

export type Direction = 'received' | 'sent';

export interface HandshakeLink {
  readonly address: MacAddress;
  readonly keys: StationKeys;
  readonly journal: LinkJournal;
  readonly ssid: string | undefined;
  /** What the station chose, and whether the access point then gave a management group key. */
  negotiated(security: Security, hasIntegrityKey: boolean): void;
  authorise(inferred: boolean): void;
}

/** The keys of the handshake under way. */
interface Attempt {
  found: FoundKeys;
  receive: TemporalKey;
  transmit: TemporalKey;
}

function checkOf({ outcome, found }: Finding): KeyCheck {
  if (found) return 'verified';
  return outcome === 'wrong' ? 'failed' : 'unchecked';
}

/** Watches a link's EAPOL-Key frames in both directions, and installs the keys that they agree on. */
export class Handshake {
  readonly #actor: Spawned<typeof wifiHandshakeMachine>;
  readonly #finder: KeyFinder;
  #attempt: Attempt | undefined;

  constructor(
    private readonly context: ReceiverContext,
    private readonly link: HandshakeLink,
  ) {
    const peer = formatAddress(link.address);
    this.#finder = new KeyFinder(context.keyring, () => link.ssid);
    this.#actor = context.actors.spawn(
      `handshake:${context.name}:${peer}`,
      wifiHandshakeMachine,
      { peer, infers: context.settings.infers },
      (outcome) => this.#conclude(outcome),
    );
  }

  observe(message: EapolKey, direction: Direction): void {
    const isFromAuthenticator = (message.info & KeyInfo.ack) !== 0;
    const peerRole =
      isFromAuthenticator === (direction === 'received') ? 'authenticator' : 'supplicant';
    this.link.journal.isFromAccessPoint = peerRole === 'authenticator';
    switch (message.message) {
      case 'message1':
        this.#finder.noteMessage1(message);
        return this.#actor.send({ type: 'handshake.message1' });
      case 'message2': {
        const feature = unsupportedFeatureOf(message);
        const { frame } = this.context.journals;
        if (feature)
          this.link.journal.keys.unsupported ??= { feature, firstFrame: frame, lastFrame: frame };
        const finding = this.#finder.checkMessage2(message, this.#ends(peerRole));
        const check = this.#adopt(finding, peerRole);
        return this.#actor.send({ type: 'handshake.message2', check });
      }
      case 'message3':
        return this.#observeMessage3(message, peerRole);
      case 'message4':
        return this.#actor.send({
          type: 'handshake.message4',
          check: this.#checkMessage4(message),
        });
      case 'group1':
        return void this.#takeKeyData(message, this.#finder.signerOf(message), peerRole);
      case 'request':
        if (message.info & KeyInfo.error)
          this.link.journal.note('keys', 'Michael failure reported');
        return;
      case 'group2':
        return;
    }
  }

  /** The reassociation request of a fast transition gives the key, in case the response is missed. */
  expectRoam(elements: readonly Element[], security: Security, peerRole: Role): Finding {
    const finding = this.#finder.checkRoam(elements, security, this.#ends(peerRole));
    this.#adopt(finding, peerRole);
    return finding;
  }

  /** Its response stands for a whole handshake. */
  completeRoam(elements: readonly Element[], security: Security, peerRole: Role): void {
    const finding = this.expectRoam(elements, security, peerRole);
    const { found } = finding;
    const transition = parseTransition(elements, security.akm);
    if (found && transition) {
      this.#install(readTransitionKeys(transition, found.keys, security), found, peerRole);
    }
    this.#actor.send({ type: 'handshake.roamed', check: checkOf(finding) });
  }

  /** A frame under this key id has decrypted with the key that was only expected. */
  noteUseOfPendingKey(keyId: number): void {
    if (this.#attempt) this.#attempt.receive.id = this.#attempt.transmit.id = keyId;
    this.#actor.send({ type: 'handshake.keyUsed' });
  }

  stop(): void {
    this.#actor.stop();
  }

  #ends(peerRole: Role): LinkEnds {
    const [own, peer] = [this.context.address, this.link.address];
    return peerRole === 'supplicant'
      ? { accessPoint: own, station: peer }
      : { accessPoint: peer, station: own };
  }

  #observeMessage3(message: EapolKey, peerRole: Role): void {
    const finding = this.#finder.checkMessage3(
      message,
      this.#ends(peerRole),
      this.context.settings.infers,
    );
    const check = this.#adopt(finding, peerRole);
    const { pairwiseKeyId } = this.#takeKeyData(message, finding.found, peerRole);
    if (this.#attempt && pairwiseKeyId !== undefined) {
      // With Extended Key ID both ends receive under the new key before either sends with it.
      this.#attempt.receive.id = this.#attempt.transmit.id = pairwiseKeyId;
      this.link.keys.expect(this.#attempt.receive);
    }
    this.#actor.send({ type: 'handshake.message3', check });
  }

  #checkMessage4(message: EapolKey): KeyCheck {
    if (!this.#attempt) return 'unchecked';
    return this.#attempt.found.keys.verifies(message) ? 'verified' : 'failed';
  }

  #adopt(finding: Finding, peerRole: Role): KeyCheck {
    const { outcome, found } = finding;
    const { journal, keys } = this.link;
    if (outcome !== 'incomplete' || journal.keys.outcome !== 'wrong')
      journal.keys.outcome = outcome;
    if (found && found !== this.#attempt?.found) {
      const ownRole = peerRole === 'supplicant' ? 'authenticator' : 'supplicant';
      this.#attempt = {
        found,
        receive: found.keys.temporalKey({ sender: peerRole }),
        transmit: found.keys.temporalKey({ sender: ownRole }),
      };
      this.link.negotiated(found.security, false);
      if (this.context.settings.infers) keys.expect(this.#attempt.receive);
    }
    return checkOf(finding);
  }

  #takeKeyData(message: EapolKey, found: FoundKeys | undefined, peerRole: Role): KeyData {
    if (!found) return {};
    const data = readKeyData(message, found.keys, found.security);
    this.#install(data, found, peerRole);
    return data;
  }

  #install(data: KeyData, found: FoundKeys, peerRole: Role): void {
    const { address, keys, journal } = this.link;
    if (data.integrityKey) this.link.negotiated(found.security, true);
    if (peerRole === 'supplicant') return;

    if (data.integrityKey) keys.installIntegrity(data.integrityKey);
    if (data.groupKey) {
      const key = data.groupKey();
      if (keys.installGroup(key)) journal.note('keys', `group key ${key.id}, ${key.cipher}`);
      this.context.host.indicate({ type: 'groupKey', peer: address, create: data.groupKey });
    }
  }

  #conclude(outcome: HandshakeOutcome): void {
    const { keys, journal } = this.link;
    if (outcome.type === 'handshake.mismatch') {
      return journal.note('keys', 'the key given fails the handshake');
    }
    const attempt = this.#attempt;
    if (attempt && keys.installPairwise(attempt.receive, this.context.settings.infers)) {
      keys.transmit = attempt.transmit;
      const { id, cipher } = attempt.receive;
      journal.note('keys', `pairwise key ${id}, ${cipher}`, outcome.inferred);
    } else if (journal.keys.outcome !== 'found') {
      journal.note('keys', 'handshake done, but its key is not known', outcome.inferred);
    }
    this.link.authorise(outcome.inferred);
  }
}
