// The service records of a serial port and of a HID device.
import {
  type DataElement,
  flag,
  itemsOf,
  numberOf,
  sequence,
  text,
  uint8,
  uint16,
  uuid,
} from './data-element.js';
import { HID_PSM } from './hid-messages.js';
import type { ServiceRecord } from './sdp.js';

export const SERVICE_CLASS = { serialPort: 0x1101, hid: 0x1124, deviceId: 0x1200 } as const;

export const HID_SUBCLASSES = {
  unknown: 0x00,
  joystick: 0x04,
  gamepad: 0x08,
  remoteControl: 0x0c,
  sensor: 0x10,
  digitizer: 0x14,
  cardReader: 0x18,
  keyboard: 0x40,
  pointer: 0x80,
  keyboardAndPointer: 0xc0,
} as const;

/** A serial port that a device offers. */
export interface SerialService {
  channel: number;
  /** Outside text. */
  name: string;
}

/** What a HID device says of itself. */
export interface HidApp {
  name: string;
  description?: string;
  provider?: string;
  /** `unknown` if left out. A keyboard or a pointer has the boot protocol too. */
  subclass?: keyof typeof HID_SUBCLASSES;
  descriptor: Uint8Array;
  /** Unless it is false, the first host is the only one until the cable is unplugged. */
  virtualCable?: boolean;
}

/** What a host knows of a device. Whatever its records lack is left out. */
export interface HidInfo {
  descriptor: Uint8Array;
  /** Outside text. */
  name?: string;
  subclass?: number;
  countryCode?: number;
  parserVersion?: number;
  virtualCable?: boolean;
  reconnects?: boolean;
  batteryPower?: boolean;
  remoteWake?: boolean;
  normallyConnectable?: boolean;
  bootDevice?: boolean;
  sniffMaxLatency?: number;
  sniffMinTimeout?: number;
  vendorId?: number;
  productId?: number;
  version?: number;
}

const ID = {
  classes: 0x0001,
  protocols: 0x0004,
  browseGroups: 0x0005,
  languages: 0x0006,
  profiles: 0x0009,
  furtherProtocols: 0x000d,
  name: 0x0100,
  description: 0x0101,
  provider: 0x0102,
  parserVersion: 0x0201,
  subclass: 0x0202,
  countryCode: 0x0203,
  virtualCable: 0x0204,
  reconnects: 0x0205,
  descriptors: 0x0206,
  hidLanguages: 0x0207,
  batteryPower: 0x0209,
  remoteWake: 0x020a,
  normallyConnectable: 0x020d,
  bootDevice: 0x020e,
  sniffMaxLatency: 0x020f,
  sniffMinTimeout: 0x0210,
} as const;
const DEVICE_ID = { vendorId: 0x0201, productId: 0x0202, version: 0x0203 } as const;
const [RFCOMM, HIDP, L2CAP, PUBLIC_GROUP] = [0x0003, 0x0011, 0x0100, 0x1002];
const [ENGLISH, US_ENGLISH, UTF_8] = [0x656e, 0x0409, 106];
const REPORT_DESCRIPTOR = 0x22;

export function hasBootProtocol({ subclass = 'unknown' }: HidApp): boolean {
  return HID_SUBCLASSES[subclass] >= HID_SUBCLASSES.keyboard;
}

export function serialRecord({ channel, name }: SerialService): ServiceRecord {
  const protocols = sequence(sequence(uuid(L2CAP)), sequence(uuid(RFCOMM), uint8(channel)));
  return new Map([
    ...commonAttributes(SERVICE_CLASS.serialPort, 0x0102, protocols),
    [ID.name, text(name)],
  ]);
}

export function hidRecord(app: HidApp): ServiceRecord {
  const over = (psm: number) => sequence(sequence(uuid(L2CAP), uint16(psm)), sequence(uuid(HIDP)));
  return new Map([
    ...commonAttributes(SERVICE_CLASS.hid, 0x0101, over(HID_PSM.control)),
    [ID.furtherProtocols, sequence(over(HID_PSM.interrupt))],
    [ID.name, text(app.name)],
    [ID.description, text(app.description ?? app.name)],
    [ID.provider, text(app.provider ?? 'dashbridge')],
    [ID.parserVersion, uint16(0x0111)],
    [ID.subclass, uint8(HID_SUBCLASSES[app.subclass ?? 'unknown'])],
    [ID.countryCode, uint8(0)],
    [ID.virtualCable, flag(app.virtualCable ?? true)],
    [ID.reconnects, flag(true)],
    [ID.descriptors, sequence(sequence(uint8(REPORT_DESCRIPTOR), text(app.descriptor)))],
    [ID.hidLanguages, sequence(sequence(uint16(US_ENGLISH), uint16(ID.name)))],
    [ID.normallyConnectable, flag(true)],
    [ID.bootDevice, flag(hasBootProtocol(app))],
  ]);
}

export function offers(record: ServiceRecord, service: number): boolean {
  return itemsOf(record.get(ID.classes)).map(numberOf).includes(service);
}

export function readSerialService(record: ServiceRecord): SerialService | undefined {
  const channel = numberOf(valueAfter(RFCOMM, record.get(ID.protocols)));
  return channel === undefined ? undefined : { channel, name: nameOf(record) };
}

/** Undefined for a record with no report descriptor. */
export function readHidInfo(record: ServiceRecord, deviceId?: ServiceRecord): HidInfo | undefined {
  const descriptor = valueAfter(REPORT_DESCRIPTOR, record.get(ID.descriptors));
  if (descriptor?.kind !== 'text') return undefined;
  const info: HidInfo = { descriptor: descriptor.value, name: nameOf(record) };
  const numbers = [
    'subclass',
    'countryCode',
    'parserVersion',
    'sniffMaxLatency',
    'sniffMinTimeout',
  ] as const;
  const flags = [
    'virtualCable',
    'reconnects',
    'batteryPower',
    'remoteWake',
    'normallyConnectable',
    'bootDevice',
  ] as const;
  for (const key of numbers) {
    const element = record.get(ID[key]);
    if (element?.kind === 'uint') info[key] = element.value;
  }
  for (const key of flags) {
    const element = record.get(ID[key]);
    if (element?.kind === 'boolean') info[key] = element.value;
  }
  for (const key of ['vendorId', 'productId', 'version'] as const) {
    const element = deviceId?.get(DEVICE_ID[key]);
    if (element?.kind === 'uint') info[key] = element.value;
  }
  return info;
}

function commonAttributes(
  service: number,
  version: number,
  protocols: DataElement,
): [number, DataElement][] {
  return [
    [ID.classes, sequence(uuid(service))],
    [ID.protocols, protocols],
    [ID.browseGroups, sequence(uuid(PUBLIC_GROUP))],
    [ID.languages, sequence(uint16(ENGLISH), uint16(UTF_8), uint16(ID.name))],
    [ID.profiles, sequence(sequence(uuid(service), uint16(version)))],
  ];
}

/** In a list of pairs, the second of the pair that begins with `key`. */
function valueAfter(key: number, pairs: DataElement | undefined): DataElement | undefined {
  return itemsOf(pairs)
    .map(itemsOf)
    .find(([first]) => numberOf(first) === key)?.[1];
}

/** Android ends its names with a NUL. */
function nameOf(record: ServiceRecord): string {
  const name = record.get(ID.name);
  return name?.kind === 'text' ? (new TextDecoder().decode(name.value).split('\0')[0] ?? '') : '';
}
