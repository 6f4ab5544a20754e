import { type Fate, isDrop } from '../../../../protocols/wifi/fates.js';
import { Flag } from '../../../../protocols/wifi/mac-header.js';
import { routeOf } from '../../../../protocols/wifi/management.js';
import type { ReceivedFrame } from '../received-frame.js';

/** What the status descriptors of a frame tell the host to do with its buffer. */
export const RxStatus = {
  forward: 1 << 0,
  allocate: 1 << 1,
  delete: 1 << 2,
  lengthUpdate: 1 << 3,
  ethernetLengthUpdate: 1 << 4,
  copy: 1 << 5,
  spurious: 1 << 6,
  monitor: 1 << 7,
  unsupported: 1 << 8,
} as const;

export const RxFlag = {
  amsdu: 1 << 0,
  mpdu: 1 << 1,
  fourAddresses: 1 << 2,
  newMeshPeer: 1 << 3,
} as const;

/** Where each field lies in the flags. The interface index, at bit 8, is always 0. */
export const RxFlagShift = { priority: 4, station: 16, destination: 24 } as const;
const NO_STATION = 0xff;

/** Frames that had reached a host buffer before they were dropped. */
const DROPPED_FROM_POOL: Fate[] = ['fragment-evicted', 'fragment-incomplete'];

/** A frame that also goes to the stack is copied for the monitor interface. */
export function monitorStatusOf(isAlsoReceived: boolean): number {
  return RxStatus.monitor | (isAlsoReceived ? RxStatus.copy : RxStatus.allocate);
}

/** All the status bits that the host saw for a frame. 0 means that it never left the chip. */
export function rxStatusOf(frame: ReceivedFrame, fate: Fate): number {
  const { header } = frame;
  const forwarded = RxStatus.allocate | RxStatus.forward;
  if (fate === 'delivered' && header.isFragment) {
    const ethernet = frame.hasLengthField ? RxStatus.ethernetLengthUpdate : 0;
    return RxStatus.forward | RxStatus.lengthUpdate | ethernet;
  }
  if (fate === 'delivered') return forwarded;
  if (fate === 'reassembled') return header.fragment === 0 ? RxStatus.allocate : 0;
  if (fate === 'management') return routeOf(header.type, frame.body) === 'host' ? forwarded : 0;
  if (fate === 'unsupported') return RxStatus.unsupported;
  if (fate === 'not-associated' && header.direction === Flag.toDs) return RxStatus.spurious;
  const wasUploaded = frame.hold !== undefined || DROPPED_FROM_POOL.includes(fate);
  return isDrop(fate) && wasUploaded ? RxStatus.allocate | RxStatus.delete : 0;
}

export function rxFlagsOf(frame: ReceivedFrame): number {
  const { header, stationIndex = NO_STATION, destinationIndex = NO_STATION } = frame;
  const flags =
    (header.isAmsdu ? RxFlag.amsdu : 0) |
    (header.kind === 'data' ? 0 : RxFlag.mpdu) |
    (header.hasFourAddresses ? RxFlag.fourAddresses : 0) |
    (frame.isFromNewMeshPeer ? RxFlag.newMeshPeer : 0) |
    ((header.tid & 7) << RxFlagShift.priority) |
    (Math.min(stationIndex, NO_STATION) << RxFlagShift.station) |
    (Math.min(destinationIndex, NO_STATION) << RxFlagShift.destination);
  return flags >>> 0;
}
