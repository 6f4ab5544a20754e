import { SequenceCounters } from '../../actors/wifi/pipeline/stations/sequence-counters.js';
import { seededRandom } from '../../protocols/kernel/random.js';
import { BROADCAST, type MacAddress } from '../../protocols/wifi/address.js';
import {
  buildBlockAck,
  buildBlockAckRequest,
  type WindowStart,
} from '../../protocols/wifi/block-ack-control.js';
import { type BlockAckAction, buildBlockAckAction } from '../../protocols/wifi/block-ack-frames.js';
import type { Security } from '../../protocols/wifi/elements.js';
import { buildHeader, Flag, FrameType, MacHeader } from '../../protocols/wifi/mac-header.js';
import { Ethertype, toMsduBody } from '../../protocols/wifi/msdu.js';
import { NONCE_LENGTH } from '../../protocols/wifi/security/eapol-key.js';
import { BipSuite, IntegrityKey } from '../../protocols/wifi/security/integrity-key.js';
import type { PairwiseKeys } from '../../protocols/wifi/security/pairwise-keys.js';
import { KEY_LENGTHS, TemporalKey } from '../../protocols/wifi/security/temporal-key.js';
import { type Handover, KeyMessages, WPA2_PERSONAL } from './key-messages.js';
import * as bodies from './management-bodies.js';

export type Side = 'ap' | 'station';

export interface ScriptOptions {
  ap?: MacAddress;
  station?: MacAddress;
  ssid?: string;
  /** With one, the network has a handshake: WPA2 with CCMP, but for what `security` changes. */
  pmk?: Buffer;
  security?: Partial<Security>;
  qosInfo?: number;
}

export interface DataOptions {
  from?: Side;
  /** In place of the other side: a group address, say. */
  to?: MacAddress;
  /** The address beyond the access point. */
  far?: MacAddress;
  type?: number;
  flags?: number;
  /** The QoS Control field, whose low bits are the TID. */
  qos?: number;
  sequence?: number;
  fragment?: number;
  /** By default the sender's current key. `null` sends it in the clear. */
  key?: TemporalKey | null | undefined;
  packetNumber?: number;
}

const KEY_MESSAGE_TID = 7;
const INTEGRITY_KEY_ID = 4;

/** Writes the frames of an access point and a station, to make captures for tests and benchmarks. */
export class ScriptedLink {
  readonly addresses: Record<Side, MacAddress>;
  readonly ssid: string;
  /** What each side sends with. A handshake sets them, and a test may too. */
  readonly keys: Partial<Record<Side | 'group', TemporalKey>> = {};
  integrityKey: IntegrityKey | undefined;
  readonly #security: Security | undefined;
  readonly #messages: KeyMessages | undefined;
  readonly #sequences = { ap: new SequenceCounters(), station: new SequenceCounters() };
  readonly #random = seededRandom(1);
  #pairwise: PairwiseKeys | undefined;
  #counter = 0n;

  constructor(private readonly options: ScriptOptions = {}) {
    const {
      ap = 0x02_00_00_00_00_01,
      station = 0x02_00_00_00_00_02,
      ssid = 'scripted',
      pmk,
    } = options;
    this.addresses = { ap, station };
    this.ssid = ssid;
    if (!pmk) return;
    this.#security = { ...WPA2_PERSONAL, ...options.security };
    this.#messages = new KeyMessages(this.#security, pmk);
  }

  beacon(): Buffer {
    const body = bodies.advertisement(
      { ssid: this.ssid, channel: 1, security: this.#security },
      [],
    );
    return this.management('ap', FrameType.beacon, body, { to: BROADCAST, key: null });
  }

  /** Authentication and association: four frames. */
  associate(): Buffer[] {
    this.keys.ap = this.keys.station = undefined;
    const request = bodies.associationRequest(this.ssid, this.#security, this.options.qosInfo);
    return [
      this.management('station', FrameType.authentication, bodies.authentication(1)),
      this.management('ap', FrameType.authentication, bodies.authentication(2)),
      this.management('station', FrameType.associationRequest, request),
      this.management('ap', FrameType.associationResponse, bodies.associationResponse(0, 1)),
    ];
  }

  /** Four frames under the old keys, if there are any. With a key id it uses Extended Key ID. */
  handshake(pairwiseKeyId?: number): Buffer[] {
    const messages = this.#needMessages();
    const nonces = [this.#bytes(NONCE_LENGTH), this.#bytes(NONCE_LENGTH)] as const;
    const keys = (this.#pairwise = messages.derive(
      [this.addresses.ap, this.addresses.station],
      nonces,
    ));
    const [first, second] = [++this.#counter, ++this.#counter];
    const handover = { ...this.#newGroupKeys(1), pairwiseKeyId };
    const frames = [
      this.eapol('ap', messages.message1(first, nonces[0])),
      this.eapol('station', messages.message2(keys, first, nonces[1])),
      this.eapol('ap', messages.message3(keys, second, nonces[0], handover)),
      this.eapol('station', messages.message4(keys, second)),
    ];
    this.keys.ap = keys.temporalKey({ id: pairwiseKeyId, sender: 'authenticator' });
    this.keys.station = keys.temporalKey({ id: pairwiseKeyId, sender: 'supplicant' });
    return frames;
  }

  /** The message that hands over a new group key. */
  groupRekey(id: number, rsc = 0): Buffer {
    if (!this.#pairwise) throw new Error('A group rekey needs a handshake before it');
    const handover = this.#newGroupKeys(id, rsc);
    return this.eapol(
      'ap',
      this.#needMessages().groupMessage1(this.#pairwise, ++this.#counter, handover),
    );
  }

  eapol(from: Side, payload: Buffer): Buffer {
    return this.data(toMsduBody({ type: Ethertype.eapol, payload }), {
      from,
      qos: KEY_MESSAGE_TID,
    });
  }

  /** One unfragmented MSDU, with its Michael MIC under TKIP. */
  data(body: Buffer, options: DataOptions = {}): Buffer {
    const header = this.#dataHeader(options);
    return this.#seal(header, this.#signed(header, body, options), options);
  }

  fragments(body: Buffer, count: number, options: DataOptions = {}): Buffer[] {
    const whole = new MacHeader(this.#dataHeader(options));
    const signed = this.#signed(this.#dataHeader({ ...options, sequence: 0 }), body, options);
    const size = Math.ceil(signed.length / count);
    return Array.from({ length: count }, (_, fragment) => {
      const flags = (options.flags ?? 0) | (fragment < count - 1 ? Flag.moreFragments : 0);
      const header = this.#dataHeader({ ...options, flags, sequence: whole.sequence, fragment });
      return this.#seal(header, signed.subarray(fragment * size, (fragment + 1) * size), options);
    });
  }

  /** In the clear, unless the network protects management frames. */
  management(from: Side, type: number, body: Buffer, options: DataOptions = {}): Buffer {
    const { to = this.#peerOf(from), sequence = this.#sequences[from].take(), flags } = options;
    const header = buildHeader({
      type,
      flags,
      addresses: [to, this.addresses[from], this.addresses.ap],
      sequence,
    });
    const isProtected = (this.#security?.managementProtection ?? 'off') !== 'off';
    return this.#seal(header, body, { key: isProtected ? undefined : null, ...options, from });
  }

  action(from: Side, action: BlockAckAction): Buffer {
    return this.management(from, FrameType.action, buildBlockAckAction(action));
  }

  /** An ADDBA request by the access point, and the station's consent. */
  agree({ tid = 0, start = 0, size = 64, token = 1, inactivityMs = 0 } = {}): Buffer[] {
    const terms = { tid, size, token, inactivityMs };
    return [
      this.action('ap', { action: 'request', start, ...terms }),
      this.action('station', { action: 'response', status: 0, ...terms }),
    ];
  }

  control(from: Side, type: number, body: Buffer = Buffer.alloc(0)): Buffer {
    return Buffer.concat([
      buildHeader({ type, addresses: [this.#peerOf(from), this.addresses[from]] }),
      body,
    ]);
  }

  blockAckRequest(window: WindowStart): Buffer {
    return this.control('ap', FrameType.blockAckRequest, buildBlockAckRequest(window));
  }

  /** The station's answer to an aggregate. */
  blockAck(received: readonly number[], { tid = 0, start = 0 } = {}): Buffer {
    return this.control('station', FrameType.blockAck, buildBlockAck({ tid, start }, received));
  }

  ack(to: Side = 'ap'): Buffer {
    return buildHeader({ type: FrameType.ack, addresses: [this.addresses[to]] });
  }

  #peerOf(side: Side): MacAddress {
    return this.addresses[side === 'ap' ? 'station' : 'ap'];
  }

  #bytes(length: number): Buffer {
    return Buffer.from(Array.from({ length }, () => this.#random() * 256));
  }

  #needMessages(): KeyMessages {
    if (!this.#messages) throw new Error('A handshake needs a PMK');
    return this.#messages;
  }

  #newGroupKeys(id: number, rsc = 0): Handover {
    const {
      group = 'CCMP-128',
      managementProtection,
      groupManagement = BipSuite.cmac128,
    } = this.#security ?? WPA2_PERSONAL;
    const material = this.#bytes(KEY_LENGTHS[group]);
    this.keys.group = new TemporalKey(group, material, { id, lastPacketNumber: rsc });
    if (managementProtection === 'off') return { group: { material, id, rsc } };
    const isLong = groupManagement === BipSuite.cmac256 || groupManagement === BipSuite.gmac256;
    const integrity = { material: this.#bytes(isLong ? 32 : 16), id: INTEGRITY_KEY_ID };
    this.integrityKey = new IntegrityKey(groupManagement, integrity.material, integrity.id);
    return { group: { material, id, rsc }, integrity };
  }

  #dataHeader(options: DataOptions): Buffer {
    const {
      from = 'ap',
      to = this.#peerOf(from),
      far = this.addresses.ap,
      qos = 0,
      fragment,
    } = options;
    const { type = FrameType.qosData, sequence = this.#sequences[from].take(qos & 0x0f) } = options;
    const flags = (options.flags ?? 0) | (from === 'ap' ? Flag.fromDs : Flag.toDs);
    const addresses = [to, this.addresses[from], far];
    if (flags & Flag.toDs && flags & Flag.fromDs) addresses.splice(2, 1, to, far);
    return buildHeader({ type, flags, addresses, sequence, fragment, qos });
  }

  #keyFor(header: Buffer, { from = 'ap', key }: DataOptions): TemporalKey | undefined {
    if (key !== undefined) return key ?? undefined;
    return this.keys[new MacHeader(header).isGroupAddressed ? 'group' : from];
  }

  #signed(header: Buffer, body: Buffer, options: DataOptions): Buffer {
    const key = this.#keyFor(header, options);
    if (key?.cipher !== 'TKIP') return body;
    const { destination, source, tid } = new MacHeader(header);
    return Buffer.concat([body, key.michael({ destination, source, body }, tid)]);
  }

  #seal(header: Buffer, body: Buffer, options: DataOptions): Buffer {
    return (
      this.#keyFor(header, options)?.seal(header, body, options.packetNumber) ??
      Buffer.concat([header, body])
    );
  }
}
