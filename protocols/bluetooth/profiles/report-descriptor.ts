// Reads a HID report descriptor as far as is needed to know its reports, and the keys in them.
import type { ReportType } from './hid-messages.js';

export const MAX_DESCRIPTOR_BYTES = 4_096;

/** A usage page in the upper 16 bits, and a usage id in the lower. */
export type Usage = number;

export const usageOf = (page: number, id: number): Usage => page * 0x1_0000 + id;

interface Globals {
  page: number;
  logicalMinimum: number;
  size: number;
  count: number;
  /** 0 in a descriptor that has no ids. */
  reportId: number;
}

export interface Field extends Globals {
  reportType: ReportType;
  /** In bits, from after the id. */
  offset: number;
  /** An array lists the keys that are down. A variable has a place for each. */
  shape: 'padding' | 'array' | 'variable';
  usages: [first: Usage, last: Usage][];
}

// Each item's prefix without its size: HID 1.11, section 6.2.2.
const MAIN_ITEMS: Record<number, ReportType> = { 0x80: 'input', 0x90: 'output', 0xb0: 'feature' };
const GLOBAL_ITEMS: Record<number, keyof Globals> = {
  0x04: 'page',
  0x14: 'logicalMinimum',
  0x74: 'size',
  0x84: 'reportId',
  0x94: 'count',
};
const [USAGE, USAGE_MINIMUM, USAGE_MAXIMUM] = [0x08, 0x18, 0x28];
const [PUSH, POP, LONG_ITEM] = [0xa4, 0xb4, 0xfe];
const [KIND_BITS, CONSTANT, VARIABLE] = [0x0c, 1, 2];

/** A damaged descriptor gives the fields that come before the damage. */
export function parseDescriptor(descriptor: Uint8Array): Field[] {
  const fields: Field[] = [];
  const lengths = new Map<string, number>();
  const pushed: Globals[] = [];
  let globals: Globals = { page: 0, logicalMinimum: 0, size: 0, count: 0, reportId: 0 };
  let usages: Field['usages'] = [];
  let minimum = 0;
  for (const { tag, value, length } of itemsIn(descriptor)) {
    const [reportType, global] = [MAIN_ITEMS[tag], GLOBAL_ITEMS[tag]];
    const usage = length === 4 ? value : usageOf(globals.page, value);
    if (reportType) {
      const report = `${reportType} ${globals.reportId}`;
      const offset = lengths.get(report) ?? 0;
      lengths.set(report, offset + globals.size * globals.count);
      fields.push({ ...globals, reportType, offset, shape: shapeOf(value), usages });
    }
    if ((tag & KIND_BITS) === 0) usages = [];
    else if (global) globals = { ...globals, [global]: value };
    else if (tag === USAGE) usages.push([usage, usage]);
    else if (tag === USAGE_MINIMUM) minimum = usage;
    else if (tag === USAGE_MAXIMUM && usage >= minimum) usages.push([minimum, usage]);
    else if (tag === PUSH) pushed.push(globals);
    else if (tag === POP) globals = pushed.pop() ?? globals;
  }
  return fields;
}

/** `reportId` is ignored where the descriptor has no ids. */
export function hasReport(
  fields: Field[],
  type: ReportType,
  reportId: number | undefined,
): boolean {
  return fieldsOf(fields, type, reportId).length > 0;
}

/** The keys and buttons that are down in an input report. */
export function keysDown(fields: Field[], report: Uint8Array): Usage[] {
  return fieldsOf(fields, 'input', report[0]).flatMap((field) => {
    const { shape, size, offset, usages, logicalMinimum } = field;
    const holdsKeys =
      shape === 'array' ? size >= 1 && size <= 32 : shape === 'variable' && size === 1;
    if (!holdsKeys) return [];
    const body = report.subarray(field.reportId ? 1 : 0);
    const count = Math.min(field.count, Math.floor((body.length * 8 - offset) / size));
    const down: Usage[] = [];
    for (let index = 0; index < count; index++) {
      const value = readBits(body, offset + index * size, size);
      const position = shape === 'array' ? value - logicalMinimum : value ? index : -1;
      const usage = usageAt(usages, position);
      // Id 0 of any page means "no key".
      if (usage % 0x1_0000) down.push(usage);
    }
    return down;
  });
}

function fieldsOf(fields: Field[], type: ReportType, id: number | undefined): Field[] {
  return fields.filter(
    ({ reportType, reportId }) => reportType === type && [0, id].includes(reportId),
  );
}

function shapeOf(flags: number): Field['shape'] {
  if (flags & CONSTANT) return 'padding';
  return flags & VARIABLE ? 'variable' : 'array';
}

function usageAt(usages: Field['usages'], position: number): Usage {
  let rest = position;
  for (const [first, last] of position < 0 ? [] : usages) {
    if (first + rest <= last) return first + rest;
    rest -= last - first + 1;
  }
  return 0;
}

function readBits(bytes: Uint8Array, offset: number, size: number): number {
  let value = 0;
  for (let bit = offset + size - 1; bit >= offset; bit--) {
    value = value * 2 + (((bytes[bit >> 3] ?? 0) >> (bit & 7)) & 1);
  }
  return value;
}

function* itemsIn(bytes: Uint8Array): Generator<{ tag: number; value: number; length: number }> {
  for (let offset = 0; offset < bytes.length;) {
    const prefix = bytes[offset++] ?? 0;
    const length = prefix === LONG_ITEM ? 2 + (bytes[offset] ?? 0) : (1 << (prefix & 3)) >> 1;
    if (offset + length > bytes.length) return;
    if (prefix !== LONG_ITEM) {
      yield { tag: prefix & 0xfc, value: readBits(bytes, offset * 8, length * 8), length };
    }
    offset += length;
  }
}
