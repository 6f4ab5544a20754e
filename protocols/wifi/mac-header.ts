import { ADDRESS_LENGTH, type MacAddress, readAddress } from './address.js';

/** The first byte of Frame Control, with protocol version 0. */
export const FrameType = {
  associationRequest: 0x00,
  associationResponse: 0x10,
  reassociationRequest: 0x20,
  reassociationResponse: 0x30,
  probeRequest: 0x40,
  probeResponse: 0x50,
  beacon: 0x80,
  disassociation: 0xa0,
  authentication: 0xb0,
  deauthentication: 0xc0,
  action: 0xd0,
  actionNoAck: 0xe0,
  trigger: 0x24,
  controlWrapper: 0x74,
  blockAckRequest: 0x84,
  blockAck: 0x94,
  psPoll: 0xa4,
  rts: 0xb4,
  cts: 0xc4,
  ack: 0xd4,
  cfEnd: 0xe4,
  data: 0x08,
  null: 0x48,
  qosData: 0x88,
  qosNull: 0xc8,
} as const;

/** The second byte of Frame Control. */
export const Flag = {
  toDs: 0x01,
  fromDs: 0x02,
  moreFragments: 0x04,
  retry: 0x08,
  powerSave: 0x10,
  moreData: 0x20,
  protected: 0x40,
  order: 0x80,
} as const;

export const Qos = {
  tid: 0x0f,
  endOfServicePeriod: 0x10,
  ackPolicy: 0x60,
  noAck: 0x20,
  amsdu: 0x80,
} as const;

export const Offset = {
  flags: 1,
  address1: 4,
  address2: 10,
  address3: 16,
  sequence: 22,
  address4: 24,
} as const;

export const VERSION_BITS = 0x03;
export const BOTH_DS = Flag.toDs | Flag.fromDs;
export const TID_COUNT = 16;
export const SHORTEST_HEADER = 10;

const KINDS = ['management', 'control', 'data', 'extension'] as const;
const QOS_SUBTYPE = 0x80;
const NO_BODY_SUBTYPE = 0x40;
const CONTROL_HEADER = 16;
const BASIC_HEADER = 24;
const QOS_LENGTH = 2;
const HT_CONTROL_LENGTH = 4;

export type FrameKind = (typeof KINDS)[number];

export function kindOf(type: number): FrameKind {
  return KINDS[(type >> 2) & 3] ?? 'extension';
}

function headerLength(type: number, flags: number): number {
  const htControl = flags & Flag.order ? HT_CONTROL_LENGTH : 0;
  switch (kindOf(type)) {
    case 'management':
      return BASIC_HEADER + htControl;
    case 'data':
      return qosOffset(flags) + (type & QOS_SUBTYPE ? QOS_LENGTH + htControl : 0);
    case 'control':
      return type === FrameType.ack || type === FrameType.cts ? SHORTEST_HEADER : CONTROL_HEADER;
    case 'extension':
      return SHORTEST_HEADER;
  }
}

export function headerLengthAt(bytes: Buffer, start: number): number {
  return headerLength(bytes[start] ?? 0, bytes[start + Offset.flags] ?? 0);
}

function readWord(bytes: Buffer, at: number): number {
  return (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8);
}

export function qosOffset(flags: number): number {
  return BASIC_HEADER + ((flags & BOTH_DS) === BOTH_DS ? ADDRESS_LENGTH : 0);
}

/** The fields of a MAC header. Those that a frame lacks read as 0. */
export class MacHeader {
  type = 0;
  flags = 0;
  kind: FrameKind = 'extension';
  length = 0;
  receiver: MacAddress = 0;
  transmitter: MacAddress = 0;
  destination: MacAddress = 0;
  source: MacAddress = 0;
  isGroupAddressed = false;
  /** The To DS and From DS bits. */
  direction = 0;
  hasFourAddresses = false;
  carriesMsdu = false;
  sequenceControl = 0;
  sequence = 0;
  fragment = 0;
  isFragment = false;
  isQos = false;
  qos = 0;
  tid = 0;
  isAmsdu = false;

  constructor(bytes?: Buffer, start = 0) {
    if (bytes) this.read(bytes, start);
  }

  /** Becomes the header of another frame, which must be at least `headerLength` long. */
  read(bytes: Buffer, start: number): void {
    const type = (this.type = bytes[start] ?? 0);
    const flags = (this.flags = bytes[start + Offset.flags] ?? 0);
    const length = (this.length = headerLength(type, flags));
    const isData = (this.kind = kindOf(type)) === 'data';
    this.direction = flags & BOTH_DS;
    this.hasFourAddresses = isData && this.direction === BOTH_DS;
    this.carriesMsdu = isData && (type & NO_BODY_SUBTYPE) === 0;
    this.isGroupAddressed = ((bytes[start + Offset.address1] ?? 0) & 1) === 1;
    this.#readAddresses(bytes, start);

    const control = length < BASIC_HEADER ? 0 : readWord(bytes, start + Offset.sequence);
    this.sequenceControl = control;
    this.sequence = control >> 4;
    this.fragment = control & 0x0f;
    this.isFragment = this.fragment > 0 || (flags & Flag.moreFragments) !== 0;

    this.isQos = isData && (type & QOS_SUBTYPE) !== 0;
    const qos = (this.qos = this.isQos ? readWord(bytes, start + qosOffset(flags)) : 0);
    this.tid = qos & Qos.tid;
    this.isAmsdu = (qos & Qos.amsdu) !== 0;
  }

  has(flag: number): boolean {
    return (this.flags & flag) !== 0;
  }

  get endsServicePeriod(): boolean {
    return (this.qos & Qos.endOfServicePeriod) !== 0;
  }

  #readAddresses(bytes: Buffer, start: number): void {
    const { length, flags } = this;
    const hasTransmitter = length >= CONTROL_HEADER && this.type !== FrameType.controlWrapper;
    this.receiver = readAddress(bytes, start + Offset.address1);
    this.transmitter = hasTransmitter ? readAddress(bytes, start + Offset.address2) : 0;
    if (length < BASIC_HEADER) {
      this.destination = this.source = 0;
      return;
    }
    const third = readAddress(bytes, start + Offset.address3);
    const origin = this.hasFourAddresses ? readAddress(bytes, start + Offset.address4) : third;
    this.destination = flags & Flag.toDs ? third : this.receiver;
    this.source = flags & Flag.fromDs ? origin : this.transmitter;
  }
}

export interface HeaderFields {
  type: number;
  flags?: number;
  /** In the order of the header: one to four. */
  addresses: readonly MacAddress[];
  sequence?: number;
  fragment?: number;
  qos?: number;
}

export function buildHeader(fields: HeaderFields): Buffer {
  const { type, flags = 0, addresses, sequence = 0, fragment = 0, qos = 0 } = fields;
  const header = Buffer.alloc(headerLength(type, flags));
  header.set([type, flags]);
  addresses.forEach((address, index) => {
    const offset = index < 3 ? Offset.address1 + index * ADDRESS_LENGTH : Offset.address4;
    header.writeUIntBE(address, offset, ADDRESS_LENGTH);
  });
  if (header.length >= BASIC_HEADER) {
    header.writeUInt16LE(((sequence << 4) | fragment) & 0xffff, Offset.sequence);
  }
  if (kindOf(type) === 'data' && type & QOS_SUBTYPE) header.writeUInt16LE(qos, qosOffset(flags));
  return header;
}

/** A copy of a frame with one more flag set, such as Retry. */
export function withFlag(frame: Buffer, flag: number): Buffer {
  const copy = Buffer.from(frame);
  copy.writeUInt8(copy.readUInt8(Offset.flags) | flag, Offset.flags);
  return copy;
}

const TYPE_NAMES = new Map<number, string>(
  Object.entries(FrameType).map(([name, type]) => [
    type,
    name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
  ]),
);

/** As `qos-data` or `block-ack-request`; a rare subtype as `management-6`. */
export function frameTypeName(type: number): string {
  return TYPE_NAMES.get(type) ?? `${kindOf(type)}-${type >> 4}`;
}
