/** What may stand right before a run. A colon after a digit is part of a time. */
const START = String.raw`(?<=^|[\s,;"[({|=>]|\D:|\[[\d;]*m)`;
const END = String.raw`(?![^\s,;"\])}|<\x00\x1a\x1b])`;
const BYTE = String.raw`(?:0x[\da-f]{1,2}|[\da-f]{2})`;

/** Three or more bytes as words. Fewer are a number in a sentence. */
const SPACED = new RegExp(`${START}${BYTE}(?:[\\s,;]+${BYTE}){2,}${END}`, 'gi');
/** Five or more bytes as one word: `6803180172`, `68-03-18-01-72` or `\x68\x03…`. */
const JOINED = new RegExp(
  String.raw`(?<![\w.:\\-])(?:0x|\\x)?[\da-f]{2}(?:(?:[:-]|\\x)?[\da-f]{2}){4,}(?![\w.:\\-])`,
  'gi',
);

export interface HexRun {
  start: number;
  end: number;
  bytes: Uint8Array;
}

const DIGITS = Int8Array.from({ length: 128 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);
const LOWER_CASE = 0x20;
const LETTER_X = 0x78;

/** Small arrays are slow to allocate, so runs are cut from one large one. */
const SLAB_BYTES = 64 * 1024;
let slab = new Uint8Array(0);
let used = 0;

function parseRun(text: string, start: number, end: number): Uint8Array {
  if (used + end - start > slab.length) {
    slab = new Uint8Array(Math.max(SLAB_BYTES, end - start));
    used = 0;
  }
  const first = used;
  let high = -1;
  for (let index = start; index <= end; index++) {
    const code = index < end ? text.charCodeAt(index) : 0;
    const digit = DIGITS[code] ?? -1;
    if (digit >= 0 && high < 0) {
      high = digit;
      continue;
    }
    if (digit >= 0) slab[used++] = high * 16 + digit;
    // One digit alone is a byte, as in `0x3`, unless it is the zero of `0x`.
    else if (high >= 0 && (code | LOWER_CASE) !== LETTER_X) slab[used++] = high;
    high = -1;
  }
  return slab.subarray(first, used);
}

function findRuns(pattern: RegExp, line: string): HexRun[] {
  const runs: HexRun[] = [];
  for (let match; (match = pattern.exec(line));) {
    const [start, end] = [match.index, pattern.lastIndex];
    runs.push({ start, end, bytes: parseRun(line, start, end) });
  }
  return runs;
}

export const spacedRuns = (line: string): HexRun[] => findRuns(SPACED, line);
export const joinedRuns = (line: string): HexRun[] => findRuns(JOINED, line);
