import { Address } from '../address.js';
import type { Codecs } from '../codec.js';
import { codes, type NameIn } from '../fields.js';

export const JOBS = codes({
  identify: 0x00,
  readFaults: 0x04,
  readMemory: 0x06,
  writeMemory: 0x07,
  readCoding: 0x08,
  writeCoding: 0x09,
  readInputs: 0x0b,
  driveOutputs: 0x0c,
  readSystem: 0x11,
  readStatus: 0x1b,
  end: 0x9f,
});
const RESULTS = codes({ accepted: 0xa0, busy: 0xa1, rejected: 0xa2, badParameter: 0xb0 });

const PARKING_REPLY_SIZE = 11;
const CLEAR = 0xff;

export type DiagnosticJob = NameIn<typeof JOBS>;

/** Centimetres to an obstacle, or `null` where the way is clear. */
export interface BumperDistances {
  left: number | null;
  centreLeft: number | null;
  centreRight: number | null;
  right: number | null;
}

export type DiagnosticsMessage =
  | { type: 'diagnosticRequest'; job: DiagnosticJob; data: readonly number[] }
  /** The parking sensors' reply to `readStatus`. */
  | { type: 'parkingDistances'; active: boolean; rear: BumperDistances; front: BumperDistances }
  /** A reply does not say which job it answers. */
  | { type: 'diagnosticReply'; result: NameIn<typeof RESULTS>; data: readonly number[] };

function readBumper(bytes: readonly number[]): BumperDistances {
  const [left = null, right = null, centreLeft = null, centreRight = null] = bytes.map((cm) =>
    cm === CLEAR ? null : cm,
  );
  return { left, centreLeft, centreRight, right };
}

function writeBumper({ left, right, centreLeft, centreRight }: BumperDistances): number[] {
  return [left, right, centreLeft, centreRight].map((cm) => cm ?? CLEAR);
}

export const diagnosticsCodecs: Codecs<DiagnosticsMessage> = {
  diagnosticRequest: {
    command: JOBS.values,
    size: 0,
    decode(data, { src }, command) {
      const job = src === Address.DIA ? JOBS.name(command) : undefined;
      return job && { job, data };
    },
    encode: ({ job, data }) => [JOBS.code(job), ...data],
  },
  parkingDistances: {
    command: RESULTS.code('accepted'),
    size: PARKING_REPLY_SIZE,
    decode(data, { src }) {
      if (src !== Address.PDC || data.length !== PARKING_REPLY_SIZE) return undefined;
      return {
        active: ((data[9] ?? 0) & 0x01) !== 0,
        rear: readBumper(data.slice(1, 5)),
        front: readBumper(data.slice(5, 9)),
      };
    },
    encode: ({ active, rear, front }) => [
      0,
      ...writeBumper(rear),
      ...writeBumper(front),
      Number(active),
      0,
    ],
  },
  diagnosticReply: {
    command: RESULTS.values,
    size: 0,
    decode(data, { dst }, command) {
      const result = dst === Address.DIA ? RESULTS.name(command) : undefined;
      return result && { result, data };
    },
    encode: ({ result, data }) => [RESULTS.code(result), ...data],
  },
};
