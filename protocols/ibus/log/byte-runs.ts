/** What may stand right before a run. A colon after a digit is part of a time. */
const START = String.raw`(?<=^|[\s,;"'[({|=<>]|\D:|\[[\d;]*m)`;
const END = String.raw`(?![^\s,;"'\])}|<>\x00\x1a\x1b])`;
const BYTE = String.raw`(?:0x[\da-f]{1,2}|[\da-f]{2})`;

/** Three or more bytes as words. Fewer are a number in a sentence. */
const SPACED = new RegExp(`${START}${BYTE}(?:[\\s,;]+${BYTE}){2,}${END}`, 'gi');
/** Five or more bytes as one word: `6803180172`, `68-03-18-01-72` or `\x68\x03…`. */
const JOINED = new RegExp(
  String.raw`(?<![\w.:\\-])(?:0x|\\x)?[\da-f]{2}(?:(?:[:-]|\\x)?[\da-f]{2}){4,}(?![\w.:\\-])`,
  'gi',
);

const listOf = (word: string): RegExp =>
  new RegExp(String.raw`${START}(?<!:\d\d,)${word}(?:[\s,;'"|[\]]+${word}){2,}${END}`, 'gi');

/** Hex that may lack its zeros or stand in quotes: `68 3 18`, `'0x68', '0x3'`, `$68` or `68h`. */
const LOOSE_HEX = listOf(String.raw`(?:0x|\$|&h)?[\da-f]{1,2}h?`);
/** Java's bytes are signed. */
const DECIMAL = listOf(String.raw`-?(?:25[0-5]|2[0-4]\d|[01]?\d\d?)`);
/** Python prints the bytes that are letters as letters: `b'h\x03\x18\x01r'`. */
const QUOTED = /(?<![^\W_b])(['"])((?:\\.|(?!\1)[^\\]){3,4096})\1/g;
const SHORT_WORD_OR_ESCAPE = /[\s,;'"|[][-$&\da-fhx]{1,4}[\s,;'"|[\]]+[-$&\da-f]|\\x/i;
const ESCAPES: Partial<Record<string, number>> = { t: 0x09, n: 0x0a, r: 0x0d };

export interface ByteRun {
  start: number;
  end: number;
  bytes: Uint8Array;
  isDecimal?: boolean;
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

function findRuns(pattern: RegExp, line: string): ByteRun[] {
  const runs: ByteRun[] = [];
  for (let match; (match = pattern.exec(line));) {
    const [start, end] = [match.index, pattern.lastIndex];
    runs.push({ start, end, bytes: parseRun(line, start, end) });
  }
  return runs;
}

export const spacedRuns = (line: string): ByteRun[] => findRuns(SPACED, line);
export const joinedRuns = (line: string): ByteRun[] => findRuns(JOINED, line);

function findWords(
  pattern: RegExp,
  line: string,
  parse: (match: RegExpExecArray) => number[],
): ByteRun[] {
  const runs: ByteRun[] = [];
  for (let match; (match = pattern.exec(line));) {
    runs.push({ start: match.index, end: pattern.lastIndex, bytes: Uint8Array.from(parse(match)) });
  }
  return runs;
}

/** Far quicker than looking for them, and most lines have none. */
export const mayHoldLooseRuns = (line: string): boolean => SHORT_WORD_OR_ESCAPE.test(line);

export const looseHexRuns = (line: string): ByteRun[] =>
  findWords(LOOSE_HEX, line, ([run]) =>
    (run.match(/(?:0x)?[\da-f]+/gi) ?? []).map((word) => parseInt(word, 16)),
  );

export const decimalRuns = (line: string): ByteRun[] =>
  findWords(DECIMAL, line, ([run]) => (run.match(/-?\d+/g) ?? []).map(Number)).map((run) => {
    return { ...run, isDecimal: true };
  });

function unescaped(piece: string): number {
  if (piece.length === 1) return piece.charCodeAt(0);
  if (piece.length > 2) return parseInt(piece.slice(2), 16);
  return ESCAPES[piece.charAt(1)] ?? piece.charCodeAt(1);
}

export function stringLiteralRuns(line: string): ByteRun[] {
  if (!line.includes('\\x')) return [];
  return findWords(QUOTED, line, ([, , text = '']) =>
    (text.match(/\\x[\da-f]{2}|\\?./gi) ?? []).map(unescaped),
  );
}
