import {
  buildElement,
  buildSecurityElement,
  buildWmmElement,
  ElementId,
  type Security,
} from '../../protocols/wifi/elements.js';
import { words } from '../../protocols/wifi/fields.js';
import { ASSOCIATION_ID_BITS, Capability } from '../../protocols/wifi/management.js';
import { BEACON_INTERVAL_TU } from './machines/access-point.js';

/** 6, 12 and 24 Mbit/s, all required. */
const RATES = buildElement(ElementId.rates, Buffer.of(0x8c, 0x98, 0xb0));
const TIMESTAMP = Buffer.alloc(8);
const OPEN_SYSTEM = 0;
const LISTEN_INTERVAL = 1;
/** Every beacon is a DTIM, and the bitmap starts at association id 0. */
const TRAFFIC_MAP_START = Buffer.of(0, 1, 0);

const ssidElement = (ssid: string): Buffer => buildElement(ElementId.ssid, Buffer.from(ssid));
const securityElements = (security: Security | undefined): Buffer[] =>
  security ? [buildSecurityElement(security)] : [];

export interface Advertised {
  ssid: string;
  channel: number;
  security: Security | undefined;
}

/** A probe response; or a beacon, given the association ids that have frames waiting. */
export function advertisement({ ssid, channel, security }: Advertised, waiting?: number[]): Buffer {
  const capability = Capability.accessPoint | (security ? Capability.privacy : 0);
  const bitmap = Buffer.alloc((Math.max(0, ...(waiting ?? [])) >> 3) + 1);
  for (const id of waiting ?? [])
    bitmap.writeUInt8(bitmap.readUInt8(id >> 3) | (1 << (id & 7)), id >> 3);
  return Buffer.concat([
    TIMESTAMP,
    words(BEACON_INTERVAL_TU, capability),
    ssidElement(ssid),
    RATES,
    buildElement(ElementId.channel, Buffer.of(channel)),
    ...(waiting ? [buildElement(ElementId.trafficMap, TRAFFIC_MAP_START, bitmap)] : []),
    ...securityElements(security),
  ]);
}

export function hasFramesWaiting(trafficMap: Buffer | undefined, id: number): boolean {
  return ((trafficMap?.[TRAFFIC_MAP_START.length + (id >> 3)] ?? 0) & (1 << (id & 7))) !== 0;
}

export function probeRequest(ssid: string): Buffer {
  return Buffer.concat([ssidElement(ssid), RATES]);
}

export function authentication(step: 1 | 2, status = 0): Buffer {
  return words(OPEN_SYSTEM, step, status);
}

export function associationRequest(
  ssid: string,
  security: Security | undefined,
  qosInfo = 0,
): Buffer {
  const elements = [
    ssidElement(ssid),
    RATES,
    ...securityElements(security),
    buildWmmElement(qosInfo),
  ];
  return Buffer.concat([words(Capability.accessPoint, LISTEN_INTERVAL), ...elements]);
}

export function associationResponse(status: number, id: number): Buffer {
  const fields = words(Capability.accessPoint, status, id | ASSOCIATION_ID_BITS);
  return Buffer.concat([fields, RATES, buildWmmElement(0)]);
}

export function associationIdOf(field: number): number {
  return field & ~ASSOCIATION_ID_BITS;
}
