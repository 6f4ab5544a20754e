/** The names of a table of codes or bits. */
export type NameIn<Table> = Table extends { names: readonly (infer Name)[] } ? Name : never;

export interface Codes<Name> {
  names: readonly Name[];
  values: readonly number[];
  name(code: number): Name | undefined;
  /** For open sets: a code that has no name stays a number. */
  nameOrCode(code: number): Name | number;
  code(name: Name | number): number;
}

/** A field that holds one of several named values. */
export function codes<const Name extends string>(table: Record<Name, number>): Codes<Name> {
  const names = Object.keys(table) as Name[];
  const byCode = new Map(names.map((name) => [table[name], name]));
  return {
    names,
    values: [...byCode.keys()],
    name: (code) => byCode.get(code),
    nameOrCode: (code) => byCode.get(code) ?? code,
    code: (name) => (typeof name === 'number' ? name : table[name]),
  };
}

export interface Bits<Name> {
  names: readonly Name[];
  read(byte: number): Name[];
  write(set: readonly Name[]): number;
}

/** A field of flags, read as the list of those that are set. */
export function bits<const Name extends string>(table: Record<Name, number>): Bits<Name> {
  const names = Object.keys(table) as Name[];
  return {
    names,
    read: (byte) => names.filter((name) => (byte & table[name]) !== 0),
    write: (set) => set.reduce((byte, name) => byte | table[name], 0),
  };
}

/** `NaN` when a digit is above 9. */
export function fromBcd(byte: number): number {
  const [tens, ones] = [byte >> 4, byte & 0x0f];
  return tens > 9 || ones > 9 ? NaN : tens * 10 + ones;
}

export function toBcd(value: number): number {
  if (value < 0 || value > 99) throw new RangeError(`${value} does not fit in two decimal digits`);
  return (Math.floor(value / 10) << 4) | (value % 10);
}

export function fromSigned(byte: number): number {
  return (byte << 24) >> 24;
}

/** Text has one character for each byte, control bytes and icons included. */
export function readText(data: readonly number[], start: number): string {
  return String.fromCharCode(...data.slice(start));
}

const QUESTION_MARK = 0x3f;

export function writeText(text: string): number[] {
  return Array.from(text, (character) => {
    const code = character.charCodeAt(0);
    return code > 0xff ? QUESTION_MARK : code;
  });
}
