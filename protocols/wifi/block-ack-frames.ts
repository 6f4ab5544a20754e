import { buildElement, findElement, parseElements } from './elements.js';
import { words } from './fields.js';
import { Category } from './management.js';

/** The largest window of 802.11be. */
export const MAX_WINDOW = 1024;
/** Where no size is given: the largest window of 802.11ax, which needs no extension element. */
export const DEFAULT_WINDOW = 256;
/** Higher TIDs belong to traffic streams, which a receiver need not support. */
export const MAX_AGREEMENT_TID = 7;

const TIME_UNIT_MS = 1.024;
const IMMEDIATE_WITH_AMSDU = 0x03;
const FROM_ORIGINATOR = 0x0800;
/** The ADDBA Extension element has the size's upper bits, in the top of its first byte. */
const Extension = { id: 159, sizeShift: 5, sizeUnit: 1024 } as const;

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
  const extension = findElement(parseElements(body.subarray(ADDBA_LENGTH)), Extension.id)?.[0] ?? 0;
  const terms = (parameters: number, timeout: number): Terms => ({
    token: body.readUInt8(2),
    tid: (parameters >> 2) & 0x0f,
    size: (parameters >> 6) + (extension >> Extension.sizeShift) * Extension.sizeUnit,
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
  const parameters =
    IMMEDIATE_WITH_AMSDU | (frame.tid << 2) | ((frame.size % Extension.sizeUnit) << 6);
  const timeout = Math.round(frame.inactivityMs / TIME_UNIT_MS);
  const fields =
    frame.action === 'request'
      ? words(parameters, timeout, frame.start << 4)
      : words(frame.status, parameters, timeout);
  const extension = Math.floor(frame.size / Extension.sizeUnit) << Extension.sizeShift;
  const elements = extension > 0 ? [buildElement(Extension.id, Buffer.of(extension))] : [];
  return Buffer.concat([head, Buffer.of(frame.token), fields, ...elements]);
}
