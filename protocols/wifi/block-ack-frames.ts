import { words } from './fields.js';
import { Category } from './management.js';

export const MAX_WINDOW = 256;
/** Higher TIDs belong to traffic streams, which a receiver need not support. */
export const MAX_AGREEMENT_TID = 7;

const TIME_UNIT_MS = 1.024;
const IMMEDIATE_WITH_AMSDU = 0x03;
const FROM_ORIGINATOR = 0x0800;

interface Terms {
  token: number;
  tid: number;
  /** In a request, 0 leaves the choice to the recipient. */
  size: number;
  /** 0 for none. */
  inactivityMs: number;
}

export type AddbaRequest = Terms & { action: 'request'; start: number };
export type AddbaResponse = Terms & { action: 'response'; status: number };
export interface Delba {
  action: 'delete';
  tid: number;
  fromOriginator: boolean;
  reason: number;
}
export type BlockAckAction = AddbaRequest | AddbaResponse | Delba;

const Action = { request: 0, response: 1, delete: 2 } as const;
const ADDBA_LENGTH = 9;
const DELBA_LENGTH = 6;

/** Reads the body of an Action frame of the BlockAck category. */
export function parseBlockAckAction(body: Buffer): BlockAckAction | undefined {
  if (body[1] === Action.delete && body.length >= DELBA_LENGTH) {
    const parameters = body.readUInt16LE(2);
    const fromOriginator = (parameters & FROM_ORIGINATOR) !== 0;
    return {
      action: 'delete',
      tid: parameters >> 12,
      fromOriginator,
      reason: body.readUInt16LE(4),
    };
  }
  if (body.length < ADDBA_LENGTH) return undefined;
  const [first, second, third] = [body.readUInt16LE(3), body.readUInt16LE(5), body.readUInt16LE(7)];
  const terms = (parameters: number, timeout: number): Terms => ({
    token: body.readUInt8(2),
    tid: (parameters >> 2) & 0x0f,
    size: parameters >> 6,
    inactivityMs: timeout * TIME_UNIT_MS,
  });
  if (body[1] === Action.request) {
    return { action: 'request', ...terms(first, second), start: third >> 4 };
  }
  if (body[1] !== Action.response) return undefined;
  return { action: 'response', ...terms(second, third), status: first };
}

export function buildBlockAckAction(frame: BlockAckAction): Buffer {
  const head = Buffer.of(Category.blockAck, Action[frame.action]);
  if (frame.action === 'delete') {
    const parameters = (frame.tid << 12) | (frame.fromOriginator ? FROM_ORIGINATOR : 0);
    return Buffer.concat([head, words(parameters, frame.reason)]);
  }
  const parameters = IMMEDIATE_WITH_AMSDU | (frame.tid << 2) | (frame.size << 6);
  const timeout = Math.round(frame.inactivityMs / TIME_UNIT_MS);
  const fields =
    frame.action === 'request'
      ? words(parameters, timeout, frame.start << 4)
      : words(frame.status, parameters, timeout);
  return Buffer.concat([head, Buffer.of(frame.token), fields]);
}

export interface WindowStart {
  tid: number;
  start: number;
}

const Variant = { basic: 0, extendedCompressed: 1, compressed: 2, multiTid: 3 } as const;

function variantOf(body: Buffer): number | undefined {
  return body.length >= 4 ? (body.readUInt16LE(0) >> 1) & 0x0f : undefined;
}

/** The TID and starting number of a BlockAck or BlockAckReq that concerns a single TID. */
export function parseSingleTid(body: Buffer): WindowStart | undefined {
  const variant = variantOf(body);
  if (variant === undefined || variant > Variant.compressed) return undefined;
  return windowStartAt(body, 0);
}

/** Where a BlockAckReq moves each window that it names. */
export function parseBlockAckRequest(body: Buffer): WindowStart[] {
  const single = parseSingleTid(body);
  if (single) return [single];
  if (variantOf(body) !== Variant.multiTid) return [];
  const count = Math.min((body.readUInt16LE(0) >> 12) + 1, (body.length - 2) >> 2);
  return Array.from({ length: count }, (_, index) => windowStartAt(body, 2 + index * 4));
}

function windowStartAt(body: Buffer, offset: number): WindowStart {
  return { tid: body.readUInt16LE(offset) >> 12, start: body.readUInt16LE(offset + 2) >> 4 };
}

export function buildBlockAckRequest({ tid, start }: WindowStart): Buffer {
  return words((tid << 12) | (Variant.compressed << 1), start << 4);
}
