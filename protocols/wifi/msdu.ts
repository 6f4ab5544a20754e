import { ADDRESS_LENGTH, type MacAddress, readAddress } from './address.js';
import { alignedTo } from './fields.js';

export const Ethertype = { ipv4: 0x0800, eapol: 0x888e } as const;
export const ETHERNET_HEADER = 14;

export interface Msdu {
  destination: MacAddress;
  source: MacAddress;
  /** From the LLC header on. */
  body: Buffer;
}

export interface EthernetPacket {
  destination: MacAddress;
  source: MacAddress;
  /** An ethertype, or the length of an 802.3 frame. */
  type: number;
  payload: Buffer;
}

const SNAP_LENGTH = 8;
const RFC_1042 = 0xaaaa03_000000;
const BRIDGE_TUNNEL = 0xaaaa03_0000f8;
/** AARP and IPX: with an RFC 1042 header they were 802.3 frames all along (802.1H). */
const TUNNELLED_TYPES = [0x80f3, 0x8137];
const LONGEST_802_3 = 1500;
const FIRST_ETHERTYPE = 0x0600;
/** An LLC frame too long for a length field (802.1AC). */
const JUMBO_LLC = 0x8870;

/** The ethertype behind a SNAP header that is to be removed. */
export function ethertypeOf(body: Buffer): number | undefined {
  if (body.length < SNAP_LENGTH) return undefined;
  const prefix = body.readUIntBE(0, 6);
  const type = body.readUInt16BE(6);
  const removed =
    prefix === BRIDGE_TUNNEL || (prefix === RFC_1042 && !TUNNELLED_TYPES.includes(type));
  return removed && type >= FIRST_ETHERTYPE ? type : undefined;
}

export function toEthernet({ destination, source, body }: Msdu): EthernetPacket {
  const type = ethertypeOf(body);
  if (type !== undefined) return { destination, source, type, payload: body.subarray(SNAP_LENGTH) };
  const length = body.length > LONGEST_802_3 ? JUMBO_LLC : body.length;
  return { destination, source, type: length, payload: body };
}

export function isLengthFrame({ type }: EthernetPacket): boolean {
  return type <= LONGEST_802_3;
}

export function toMsduBody({ type, payload }: Pick<EthernetPacket, 'type' | 'payload'>): Buffer {
  if (type <= LONGEST_802_3) return payload.subarray(0, type);
  const snap = Buffer.alloc(SNAP_LENGTH);
  snap.writeUIntBE(TUNNELLED_TYPES.includes(type) ? BRIDGE_TUNNEL : RFC_1042, 0, 6);
  snap.writeUInt16BE(type, 6);
  return Buffer.concat([snap, payload]);
}

/** Undefined when the whole frame must be dropped. */
export function splitAmsdu(body: Buffer): Msdu[] | undefined {
  const subframes: Msdu[] = [];
  // Some senders pad the last subframe too, so a rest too short for a header is no fault.
  for (let offset = 0; offset + ETHERNET_HEADER <= body.length;) {
    const destination = readAddress(body, offset);
    const end = offset + ETHERNET_HEADER + body.readUInt16BE(offset + 2 * ADDRESS_LENGTH);
    // An LLC header in place of an address: the A-MSDU bit, which no MIC covers, was altered.
    if (end > body.length || destination === RFC_1042) return undefined;
    const source = readAddress(body, offset + ADDRESS_LENGTH);
    subframes.push({ destination, source, body: body.subarray(offset + ETHERNET_HEADER, end) });
    offset = alignedTo(4, end);
  }
  return subframes.length > 0 ? subframes : undefined;
}

const MESH_CONTROL_LENGTH = 6;
const MAX_MESH_ADDRESSES = 2;

/**
 * Removes an 802.11s Mesh Control field. It is known by its shape and the SNAP header behind it,
 * since early meshes do not set the QoS bit that announces it.
 */
export function withoutMeshControl(msdu: Msdu): Msdu {
  const { body } = msdu;
  const addresses = body[0] ?? Infinity;
  if (addresses > MAX_MESH_ADDRESSES) return msdu;
  const length = MESH_CONTROL_LENGTH + addresses * ADDRESS_LENGTH;
  if (ethertypeOf(body.subarray(length)) === undefined) return msdu;
  return {
    destination: addresses === 2 ? readAddress(body, MESH_CONTROL_LENGTH) : msdu.destination,
    source: addresses > 0 ? readAddress(body, length - ADDRESS_LENGTH) : msdu.source,
    body: body.subarray(length),
  };
}
