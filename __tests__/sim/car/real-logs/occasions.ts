// Finds what the modules say on certain occasions, in a real log and in a simulation alike.
import { Address } from '../../../../protocols/ibus/address.js';
import { decodeMessage } from '../../../../protocols/ibus/message.js';
import { hexByte } from '../../../../protocols/kernel/hex.js';

export interface TimedFrame {
  time: number;
  frame: Uint8Array;
}

const MODULES = [Address.RAD, Address.MID, Address.GT, Address.IKE];
const BROADCASTS = [Address.GLO, Address.LOC, Address.ANZV];
export const WINDOW_MS = { 'wake-up': 4_000, 'key-off': 1_500, power: 600, answer: 250 };

/** A frame without what differs from car to car: its text, its figures, and whom an answer is for. */
export function kindOf(frame: Uint8Array) {
  const [src, , dst, command, first] = frame;
  const details = {
    0x01: `to ${hexByte(dst)}`,
    0x02: first & 1 ? 'announce' : 'answer',
    0x38: `${hexByte(first)} to ${hexByte(dst)}`,
    0x45: first & 1 ? 'background' : 'foreground',
    0x46: hexByte(first),
    0x4a: hexByte(first),
    0x4e: hexByte(first),
  };
  return [hexByte(src), hexByte(command), ...(details[command] ? [details[command]] : [])].join(
    ' ',
  );
}

/** The same for a question, where it matters who is asked and not who asks. */
export function questionIn(frame: Uint8Array) {
  const asked = BROADCASTS.includes(frame[2]) ? 'all' : hexByte(frame[2]);
  return `${kindOf(frame)
    .slice(3)
    .replace(/ to ..$/, '')} to ${asked}`;
}

const saidBy = (modules: number[], frames: TimedFrame[]) =>
  frames.filter(({ frame }) => modules.includes(frame[0])).map(({ frame }) => kindOf(frame));

/** Lines such as `wake-up: 68 02 announce`, for each turn of the key and of the radio's power. */
export function saidUnasked(log: TimedFrame[]) {
  const turns = [];
  const lines = [];
  for (const [index, { time, frame }] of log.entries()) {
    const message = decodeMessage(frame);
    if (message.type === 'ignition' && turns.at(-1)?.isOff !== (message.position === 'off'))
      turns.push({ index, time, isOff: message.position === 'off' });
    if (message.type !== 'radioLamp') continue;
    // The key may turn again at once, so only the frames up to the next change of the lamp count.
    const before = log.findLastIndex((other, at) => at < index && isBoundary(other));
    const after = log.findIndex((other, at) => at > index && isBoundary(other));
    const near = log
      .slice(before + 1, after < 0 ? undefined : after)
      .filter((other) => Math.abs(other.time - time) <= WINDOW_MS.power);
    lines.push(
      ...saidBy([Address.RAD], near).map((kind) => `power ${message.on ? 'on' : 'off'}: ${kind}`),
    );
  }
  for (const [number, { index, time, isOff }] of turns.entries()) {
    if (number === 0) continue;
    const occasion = isOff ? 'key-off' : 'wake-up';
    const after = log
      .slice(index, turns[number + 1]?.index)
      .filter((other) => other.time - time <= WINDOW_MS[occasion]);
    lines.push(...saidBy(MODULES, after).map((kind) => `${occasion}: ${kind}`));
  }
  return lines;
}

const isBoundary = ({ frame }: TimedFrame) =>
  ['radioLamp', 'ignition'].includes(decodeMessage(frame).type);

/** What the module that was asked says just after the frame at this index. */
export function answersTo(log: TimedFrame[], index: number) {
  const { time, frame } = log[index];
  const asked = MODULES.filter((module) =>
    BROADCASTS.includes(frame[2]) ? module !== frame[0] : module === frame[2],
  );
  const next = log
    .slice(index + 1, index + 12)
    .filter((other) => other.time - time <= WINDOW_MS.answer);
  return [...new Set(saidBy(asked, next))].map((kind) => `after ${questionIn(frame)}: ${kind}`);
}
