import { type Element, ElementId, findElement, parseElements } from './elements.js';
import { FrameType } from './mac-header.js';

export const Status = { success: 0, tooManyStations: 17, declined: 37, badElement: 40 } as const;

export const Reason = {
  leaving: 3,
  notAuthenticated: 6,
  notAssociated: 7,
  handshakeTimeout: 15,
  endOfAgreement: 37,
  timeout: 39,
} as const;

export const MAX_SSID_BYTES = 32;
/** Set in every field that holds an association id. */
export const ASSOCIATION_ID_BITS = 0xc000;

export const Capability = { accessPoint: 0x01, privacy: 0x10 } as const;

export const Category = {
  blockAck: 3,
  ht: 7,
  saQuery: 8,
  tdls: 12,
  mesh: 13,
  selfProtected: 15,
  vht: 21,
} as const;

/** Public, HT, VHT, HE, EHT, vendor and the "unprotected" ones (802.11-2020, table 9-51). */
const UNPROTECTED_CATEGORIES = new Set([4, 7, 11, 15, 20, 21, 22, 30, 36, 127]);

/** How many bytes of fixed fields come before the elements. */
const FIXED_LENGTHS = new Map<number, number>([
  [FrameType.associationRequest, 4],
  [FrameType.associationResponse, 6],
  [FrameType.reassociationRequest, 10],
  [FrameType.reassociationResponse, 6],
  [FrameType.probeResponse, 12],
  [FrameType.beacon, 12],
  [FrameType.disassociation, 2],
  [FrameType.authentication, 6],
  [FrameType.deauthentication, 2],
  [FrameType.action, 1],
  [FrameType.actionNoAck, 1],
]);

export const FieldOffset = {
  reason: 0,
  associationStatus: 2,
  associationId: 4,
  authenticationStep: 2,
  authenticationStatus: 4,
  beaconCapability: 10,
} as const;

export function fixedLength(type: number): number {
  return FIXED_LENGTHS.get(type) ?? 0;
}

export function elementsOf(type: number, body: Buffer): Element[] {
  return parseElements(body.subarray(fixedLength(type)));
}

/** Undefined for a wildcard, and for a hidden network's empty or zeroed name. */
export function ssidOf(elements: readonly Element[]): string | undefined {
  const ssid = findElement(elements, ElementId.ssid);
  return ssid?.some((byte) => byte !== 0) ? ssid.toString() : undefined;
}

export function isAction(type: number): boolean {
  return type === FrameType.action || type === FrameType.actionNoAck;
}

export function isDisconnection(type: number): boolean {
  return type === FrameType.deauthentication || type === FrameType.disassociation;
}

export function isAssociationRequest(type: number): boolean {
  return type === FrameType.associationRequest || type === FrameType.reassociationRequest;
}

export function isAssociationResponse(type: number): boolean {
  return type === FrameType.associationResponse || type === FrameType.reassociationResponse;
}

/** Whether a frame is a step of joining a network. */
export function isJoining(type: number): boolean {
  return (
    type === FrameType.authentication || isAssociationRequest(type) || isAssociationResponse(type)
  );
}

/** Whether management frame protection covers it. */
export function isRobust(type: number, body: Buffer): boolean {
  return isDisconnection(type) || (isAction(type) && !UNPROTECTED_CATEGORIES.has(body[0] ?? 0));
}

/** The task that a management frame goes to. `link` frames only change a station's capabilities. */
export type Route = 'scan' | 'connection' | 'block-ack' | 'link' | 'mesh' | 'host';

const ACTION_ROUTES = new Map<number | undefined, Route>([
  [Category.blockAck, 'block-ack'],
  [Category.ht, 'link'],
  [Category.vht, 'link'],
  [Category.saQuery, 'connection'],
  [Category.mesh, 'mesh'],
  [Category.selfProtected, 'mesh'],
]);

export function routeOf(type: number, body: Buffer): Route {
  if (isAction(type)) return ACTION_ROUTES.get(body[0]) ?? 'host';
  if (type === FrameType.beacon || type === FrameType.probeResponse) return 'scan';
  return isJoining(type) || isDisconnection(type) ? 'connection' : 'host';
}
