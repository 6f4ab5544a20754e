// Takes what is personal out of I-Bus bytes. Lengths stay, and checksums are mended, so they still replay.
import { Address } from '../../ibus/address.js';
import { checksum, encodeFrame, type Frame, isFrame } from '../../ibus/frame.js';
import { isAllowedFrame } from '../../ibus/jobs/allow-list.js';
import { decodeMessage, type IbusMessage } from '../../ibus/message.js';

/** Source, length, destination and command. */
const HEADER_BYTES = 4;

export const PRIVATE_MESSAGES: readonly string[] = [
  'identity',
  'position',
  'location',
  'telephoneData',
];
/** What they say and nobody has decoded may be a position or a number. */
const PRIVATE_SENDERS: readonly number[] = [Address.NAV, Address.NAVJ, Address.TEL, Address.TCU];
/** A radio's own few words, such as `CD 1-04`. The bridge watches for them, and they name nobody. */
const RADIO_WORDS =
  /^\W*(?:(?:CDC?|TR|FM[ADS12]?|AM|NO|DISC|TAPE|AUX|SCAN|RND|MAGAZINE)\W*){1,3}[\d\W]{0,7}$/;

/** Letters become X and digits 0. Control bytes are the display's language, and stay. */
function maskCharacter(byte: number): number {
  const character = String.fromCharCode(byte);
  if (/\d/.test(character)) return 0x30;
  return /[a-z\xc0-\xff]/i.test(character) ? 0x58 : byte;
}

function withTail(frame: Frame, length: number, mask: (byte: number) => number): Frame {
  const end = frame.length - 1;
  const masked = Uint8Array.from(frame, (byte, index) =>
    index >= end - length ? mask(byte) : byte,
  );
  masked[end] = checksum(masked.subarray(0, end));
  return masked;
}

const withoutData = (frame: Frame): Frame =>
  withTail(frame, frame.length - HEADER_BYTES - 1, () => 0);

function isPrivate(message: IbusMessage, frame: Frame): boolean {
  if (message.type === 'unknown')
    return PRIVATE_SENDERS.includes(message.src) || message.src === Address.DIA;
  // A workshop tool may be writing the VIN; the bridge's own jobs hold none.
  if (message.type === 'diagnosticRequest')
    return message.job !== 'driveOutputs' && !isAllowedFrame(frame);
  return PRIVATE_MESSAGES.includes(message.type);
}

/** Any text may be a caller, a contact or a street, and scrolling cuts it up, so all of it goes. */
export function maskFrame(frame: Frame): Frame {
  const message = decodeMessage(frame);
  if (isPrivate(message, frame)) return withoutData(frame);
  if (message.type === 'dial')
    return withTail(frame, frame.length - HEADER_BYTES - 3, maskCharacter);
  if (!('text' in message) || message.type === 'computerText' || RADIO_WORDS.test(message.text))
    return frame;
  const isField = message.type === 'menuText' || message.type === 'fieldText';
  return withTail(frame, frame.length - HEADER_BYTES - 1 - (isField ? 3 : 2), maskCharacter);
}

export interface MaskedStream {
  bytes: Uint8Array;
  /** Where each frame that was changed begins. */
  changedAt: number[];
}

/** Masks all that an adapter delivered, so that it does not matter where its reads cut the frames. */
export function maskBusBytes(stream: Uint8Array): MaskedStream {
  // What is in no frame may be most of a private one, and stays zero.
  const bytes = new Uint8Array(stream.length);
  const changed: [offset: number, frame: Frame][] = [];
  const harmlessLastAsked = new Map<number, boolean>();

  // At every offset, since a false frame could hide the start of a real one.
  for (let offset = 0; offset < stream.length; offset++) {
    const frame = stream.subarray(offset, offset + (stream[offset + 1] ?? 0) + 2);
    if (!isFrame(frame)) continue;
    const { type, src, dst } = decodeMessage(frame);
    if (src === Address.DIA) harmlessLastAsked.set(dst, isAllowedFrame(frame));
    // A reply does not say what it answers, and one to a workshop tool may hold the VIN.
    const isPrivateReply =
      type === 'diagnosticReply' && !(harmlessLastAsked.get(src) ?? isAskedByBridge(src));
    const masked = isPrivateReply ? withoutData(frame) : maskFrame(frame);
    bytes.set(frame, offset);
    if (masked !== frame) changed.push([offset, masked]);
  }
  for (const [offset, frame] of changed) bytes.set(frame, offset);
  return { bytes, changedAt: changed.map(([offset]) => offset) };
}

function isAskedByBridge(module: number): boolean {
  return isAllowedFrame(encodeFrame({ src: Address.DIA, dst: module, command: 0x00, data: [] }));
}
