import { assignedNumberOf, uuidOf } from './uuids.js';

export const MAX_EIR_BYTES = 240;

/** An extended inquiry response: what a device says of itself to one that is searching. */
export interface Eir {
  flags?: number;
  name?: string;
  txPowerDbm?: number;
  uuids?: string[];
  url?: string;
  /** Starts with the company identifier. */
  manufacturerData?: number[];
}

/** Core Specification Supplement, part A, section 1. */
const TYPE = {
  flags: 0x01,
  someUuids16: 0x02,
  uuids16: 0x03,
  someUuids32: 0x04,
  uuids32: 0x05,
  someUuids128: 0x06,
  uuids128: 0x07,
  shortName: 0x08,
  name: 0x09,
  txPower: 0x0a,
  url: 0x24,
  manufacturer: 0xff,
} as const;

/** The result may be longer than `MAX_EIR_BYTES`, and then cannot be sent. */
export function encodeEir(eir: Eir): Uint8Array {
  const uuids = eir.uuids ?? [];
  const short = uuids.flatMap((uuid) => assignedNumberOf(uuid) ?? []);
  const long = uuids.filter((uuid) => assignedNumberOf(uuid) === undefined);
  const fields: [number, number[]][] = [
    [TYPE.flags, eir.flags ? [eir.flags] : []],
    [TYPE.name, [...Buffer.from(eir.name ?? '')]],
    [TYPE.txPower, eir.txPowerDbm === undefined ? [] : [eir.txPowerDbm]],
    [TYPE.uuids16, short.flatMap((number) => [number, number >> 8])],
    [
      TYPE.uuids128,
      long.flatMap((id) => [...Buffer.from(id.replaceAll('-', ''), 'hex').reverse()]),
    ],
    [TYPE.url, [...Buffer.from(eir.url ?? '')]],
    [TYPE.manufacturer, eir.manufacturerData ?? []],
  ];
  return Uint8Array.from(
    fields.flatMap(([type, data]) => (data.length ? [data.length + 1, type, ...data] : [])),
  );
}

/** Stops at the padding, or at a field that is cut short. */
export function decodeEir(bytes: Uint8Array): Eir {
  const eir: Eir = {};
  let rest = Buffer.from(bytes);
  for (let length = rest[0]; length && length < rest.length; length = rest[0]) {
    if (length > 1) Object.assign(eir, decodeField(rest[1], rest.subarray(2, length + 1), eir));
    rest = rest.subarray(length + 1);
  }
  return eir;
}

function decodeField(type: number | undefined, data: Buffer, { uuids = [] }: Eir): Eir {
  switch (type) {
    case TYPE.flags:
      return { flags: data.readUInt8() };
    case TYPE.someUuids16:
    case TYPE.uuids16:
      return { uuids: [...uuids, ...decodeUuids(data, 2)] };
    case TYPE.someUuids32:
    case TYPE.uuids32:
      return { uuids: [...uuids, ...decodeUuids(data, 4)] };
    case TYPE.someUuids128:
    case TYPE.uuids128:
      return { uuids: [...uuids, ...decodeUuids(data, 16)] };
    case TYPE.shortName:
    case TYPE.name:
      return { name: data.toString() };
    case TYPE.txPower:
      return { txPowerDbm: data.readInt8() };
    case TYPE.url:
      return { url: data.toString() };
    case TYPE.manufacturer:
      return { manufacturerData: [...data] };
    default:
      return {};
  }
}

function decodeUuids(data: Buffer, size: number): string[] {
  return Array.from({ length: Math.floor(data.length / size) }, (_, index) => {
    const start = index * size;
    if (size < 16) return uuidOf(data.readUIntLE(start, size));
    return Buffer.from(data.subarray(start, start + size))
      .reverse()
      .toString('hex')
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  });
}
