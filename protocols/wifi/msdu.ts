import { ADDRESS_LENGTH, type MacAddress, readAddress } from './address.js';
import { alignedTo } from './fields.js';
import { bufferOf, MovingSpan, type Span, spanIn } from './span.js';

export const Ethertype = { ipv4: 0x0800, eapol: 0x888e, tdls: 0x890d } as const;
export const ETHERNET_HEADER = 14;

/** Its bytes begin with the LLC header. */
export interface Msdu extends Span {
  destination: MacAddress;
  source: MacAddress;
}

/** A packet that the receive path has delivered. */
export interface EthernetPacket {
  destination: MacAddress;
  source: MacAddress;
  /** An ethertype, or the length of an 802.3 frame. */
  type: number;
  payload: Buffer;
}

/** An Ethernet packet whose payload, its span, still lies in the frame that brought it. */
export class ReceivedPacket extends MovingSpan implements EthernetPacket {
  destination: MacAddress = 0;
  source: MacAddress = 0;
  type = 0;

  /** Becomes the packet of another MSDU. */
  read(destination: MacAddress, source: MacAddress, body: Span): this {
    const ethertype = ethertypeOf(body);
    const length = body.end - body.start;
    this.destination = destination;
    this.source = source;
    this.type = ethertype ?? (length > LONGEST_802_3 ? JUMBO_LLC : length);
    this.pointAt(body, body.start + (ethertype === undefined ? 0 : SNAP_LENGTH), body.end);
    return this;
  }

  get payload(): Buffer {
    return bufferOf(this);
  }
}

export const SNAP_LENGTH = 8;
const RFC_1042 = 0xaaaa03_000000;
const BRIDGE_TUNNEL = 0xaaaa03_0000f8;
/** AARP and IPX: with an RFC 1042 header they were 802.3 frames all along (802.1H). */
const isTunnelled = (type: number): boolean => type === 0x80f3 || type === 0x8137;
const LONGEST_802_3 = 1500;
const FIRST_ETHERTYPE = 0x0600;
/** An LLC frame too long for a length field (802.1AC). */
const JUMBO_LLC = 0x8870;

/** The ethertype behind a SNAP header that is to be removed. */
export function ethertypeOf({ view, start, end }: Span): number | undefined {
  if (end - start < SNAP_LENGTH) return undefined;
  const prefix = view.getUint32(start) * 0x10000 + view.getUint16(start + 4);
  const type = view.getUint16(start + 6);
  const removed = prefix === BRIDGE_TUNNEL || (prefix === RFC_1042 && !isTunnelled(type));
  return removed && type >= FIRST_ETHERTYPE ? type : undefined;
}

export function isLengthFrame({ type }: EthernetPacket): boolean {
  return type <= LONGEST_802_3;
}

export function toMsduBody({ type, payload }: Pick<EthernetPacket, 'type' | 'payload'>): Buffer {
  if (type <= LONGEST_802_3) return payload.subarray(0, type);
  const snap = Buffer.alloc(SNAP_LENGTH);
  snap.writeUIntBE(isTunnelled(type) ? BRIDGE_TUNNEL : RFC_1042, 0, 6);
  snap.writeUInt16BE(type, 6);
  return Buffer.concat([snap, payload]);
}

/** Undefined when the whole frame must be dropped. */
export function splitAmsdu({ bytes, view, start: first, end: last }: Span): Msdu[] | undefined {
  const subframes: Msdu[] = [];
  // Some senders pad the last subframe too, so a rest too short for a header is no fault.
  for (let offset = first; offset + ETHERNET_HEADER <= last;) {
    const destination = readAddress(bytes, offset);
    const start = offset + ETHERNET_HEADER;
    const end = start + view.getUint16(offset + 2 * ADDRESS_LENGTH);
    // An LLC header in place of an address: the A-MSDU bit, which no MIC covers, was altered.
    if (end > last || destination === RFC_1042) return undefined;
    const source = readAddress(bytes, offset + ADDRESS_LENGTH);
    subframes.push({ destination, source, bytes, view, start, end });
    offset = first + alignedTo(4, end - first);
  }
  return subframes.length > 0 ? subframes : undefined;
}

const MESH_CONTROL_LENGTH = 6;
const MAX_MESH_ADDRESSES = 2;

/**
 * Reads a packet from behind an 802.11s Mesh Control field, if there is one. That is known by its shape
 * and the SNAP header behind it, since early meshes do not set the QoS bit that announces it.
 */
export function readBehindMeshControl(msdu: Span, packet: ReceivedPacket): void {
  const { bytes, start, end } = msdu;
  const addresses = bytes[start] ?? Infinity;
  if (addresses > MAX_MESH_ADDRESSES) return;
  const body = spanIn(msdu, start + MESH_CONTROL_LENGTH + addresses * ADDRESS_LENGTH, end);
  if (ethertypeOf(body) === undefined) return;
  packet.read(
    addresses === 2 ? readAddress(bytes, start + MESH_CONTROL_LENGTH) : packet.destination,
    addresses > 0 ? readAddress(bytes, body.start - ADDRESS_LENGTH) : packet.source,
    body,
  );
}
