import { buildBlockAckRequest } from '../../../protocols/wifi/block-ack-control.js';
import { words } from '../../../protocols/wifi/fields.js';
import { Flag, FrameType, TID_COUNT } from '../../../protocols/wifi/mac-header.js';
import { Reason } from '../../../protocols/wifi/management.js';
import { Ethertype, toMsduBody } from '../../../protocols/wifi/msdu.js';
import { isBehind, SEQUENCE_SPACE, sequenceDistance } from '../../../protocols/wifi/sequence.js';
import { ScriptedLink } from '../scripted-link.js';
import type { SimulatedReceiver } from './receiver-api.js';

type Fields<Method extends keyof SimulatedReceiver> = SimulatedReceiver[Method] extends (
  fields: infer First,
) => unknown
  ? NonNullable<First>
  : never;

export const PMK = Buffer.alloc(32, 'dashbridge');
export const ADDRESSES = new ScriptedLink().addresses;

const FRAGMENTS = 16;
/** The lowest and highest value of each field. */
const RANGES = {
  tid: [0, TID_COUNT - 1],
  sequence: [0, SEQUENCE_SPACE - 1],
  start: [0, SEQUENCE_SPACE - 1],
  fragment: [0, FRAGMENTS - 1],
  size: [0, 1023],
  inactivityMs: [0, 67_000],
  type: [0x0600, 0xffff],
  packetNumber: [0, 2 ** 48 - 1],
} as const;

function checkRanges(fields: Partial<Record<keyof typeof RANGES, number>>): void {
  for (const [name, [least, most]] of Object.entries(RANGES)) {
    const value = fields[name as keyof typeof RANGES];
    if (value === undefined || (Number.isInteger(value) && value >= least && value <= most))
      continue;
    throw new RangeError(
      `${name} must be a whole number from ${least} to ${most}, not ${String(value)}`,
    );
  }
}

/** Writes the frames that a test asks of the station. Those of an exchange include the access point's. */
export class ScriptedStation {
  #link = new ScriptedLink();
  #isSecured = false;
  #dozes = false;
  #token = 0;
  /** By TID: the highest sequence number so far, counted on past the wrap. */
  #highest: number[] = [];

  associate(isSecured: boolean): Buffer[] {
    this.#link = new ScriptedLink(isSecured ? { pmk: PMK } : {});
    this.#isSecured = isSecured;
    this.#dozes = false;
    this.#highest = [];
    return this.#link.associate();
  }

  handshake(): Buffer[] {
    if (!this.#isSecured)
      throw new Error('A handshake needs associate({ secured: true }) before it');
    // In the clear, so that a rekey takes no packet numbers from the test's own frames.
    this.#link.keys.ap = this.#link.keys.station = undefined;
    return this.#link.handshake();
  }

  deauthenticate(): Buffer {
    return this.#link.management('station', FrameType.deauthentication, words(Reason.leaving));
  }

  addBlockAck(terms: Fields<'addBlockAck'>): Buffer {
    checkRanges(terms);
    const { tid = 0, start = 0, size = 64, inactivityMs = 0 } = terms;
    const token = (this.#token = (this.#token % 255) + 1);
    // The agreement's numbers begin at its start, and its packet numbers above all earlier ones.
    const turns = Math.floor((this.#highest[tid] ?? 0) / SEQUENCE_SPACE) + 2;
    this.#highest[tid] = turns * SEQUENCE_SPACE + start - 1;
    return this.#link.action('station', {
      action: 'request',
      token,
      tid,
      start,
      size,
      inactivityMs,
    });
  }

  blockAckRequest({ tid = 0, start = NaN }: Partial<Fields<'blockAckRequest'>>): Buffer {
    checkRanges({ tid, start });
    return this.#link.control(
      'station',
      FrameType.blockAckRequest,
      buildBlockAckRequest({ tid, start }),
    );
  }

  deleteBlockAck({ tid = 0 }: Fields<'deleteBlockAck'>): Buffer {
    checkRanges({ tid });
    const reason = Reason.endOfAgreement;
    return this.#link.action('station', { action: 'delete', tid, fromOriginator: true, reason });
  }

  data(frame: Fields<'data'>): Buffer {
    checkRanges(frame);
    const { tid = 0, fragment = 0, type = Ethertype.ipv4 } = frame;
    const index = this.#indexOf(tid, frame.sequence, fragment);
    const payload = Buffer.from(frame.payload ?? 'data');
    return this.#link.data(fragment === 0 ? toMsduBody({ type, payload }) : payload, {
      from: 'station',
      qos: tid,
      sequence: index % SEQUENCE_SPACE,
      fragment,
      flags:
        this.#flags |
        (frame.retry ? Flag.retry : 0) |
        (frame.moreFragments ? Flag.moreFragments : 0),
      key: frame.protected === false ? null : undefined,
      packetNumber: frame.packetNumber ?? index * FRAGMENTS + fragment,
    });
  }

  powerSave(dozes: boolean): Buffer {
    this.#dozes = dozes;
    const fields = { type: FrameType.qosNull, flags: this.#flags, sequence: 0, key: null };
    return this.#link.data(Buffer.alloc(0), { from: 'station', ...fields });
  }

  psPoll(): Buffer {
    return this.#link.control('station', FrameType.psPoll);
  }

  get #flags(): number {
    return this.#dozes ? Flag.powerSave : 0;
  }

  /** A sequence number counted on past the wrap, which leaves room for numbers behind the first. */
  #indexOf(tid: number, sequence: number | undefined, fragment: number): number {
    const highest = this.#highest[tid] ?? SEQUENCE_SPACE - 1 + (sequence ?? 0);
    let index = fragment === 0 ? highest + 1 : highest;
    if (sequence !== undefined) {
      const ahead = sequenceDistance(highest, sequence);
      index = highest + (isBehind(highest, sequence) ? ahead - SEQUENCE_SPACE : ahead);
    }
    this.#highest[tid] = Math.max(highest, index);
    return index;
  }
}
