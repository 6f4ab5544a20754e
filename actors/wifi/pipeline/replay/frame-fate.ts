import { formatAddress } from '../../../../protocols/wifi/address.js';
import {
  type DropReason,
  type Fate,
  isDrop,
  type Outcome,
} from '../../../../protocols/wifi/fates.js';
import { Flag, frameTypeName } from '../../../../protocols/wifi/mac-header.js';
import { type Route, routeOf } from '../../../../protocols/wifi/management.js';
import type { Arrival, Hold, ReceivedFrame } from '../received-frame.js';
import { Reception } from '../reception.js';
import { rxFlagsOf, rxStatusOf } from '../upper-mac/rx-status.js';

/** One frame's story, as plain data. A frame that the hardware discarded has no header fields. */
export interface FrameFate {
  frame: number;
  /** Seconds since the first frame. */
  time: number;
  fate: Outcome | 'dropped';
  reason?: DropReason;
  type?: string;
  transmitter?: string | undefined;
  receiver?: string;
  tid?: number | undefined;
  sequence?: number | undefined;
  fragment?: number | undefined;
  retry?: boolean;
  packetNumber?: number | undefined;
  /** How many Ethernet packets it delivered. */
  packets?: number;
  route?: Route | undefined;
  held?: Hold | undefined;
  /** With `held`: the capture cannot tell whether, or how long, the receiver had the hole. */
  undecided?: true | undefined;
  /** What the receiver's Ack or BlockAck says of it, if the capture has one. */
  acknowledged?: boolean | undefined;
  /** The receiver got another copy, which the sniffer missed. This one takes its place. */
  standsIn?: true | undefined;
  /** With `behind-window`: it was no repeat, so its content never arrived. */
  lost?: boolean | undefined;
  status?: number;
  flags?: number;
}

export function describeArrival(arrival: Arrival, time: number, fate: Fate): FrameFate {
  if (isDrop(fate)) return { frame: arrival.number, time, fate: 'dropped', reason: fate };
  return { frame: arrival.number, time, fate };
}

export function describeFrame(frame: ReceivedFrame, time: number, fate: Fate): FrameFate {
  const { header, hold, arrival } = frame;
  const standsIn = (arrival.reception & Reception.standsIn) !== 0;
  const answer = arrival.reception & (Reception.acknowledged | Reception.missed);
  const isNumbered = header.kind !== 'control';
  return Object.assign(describeArrival(arrival, time, fate), {
    type: frameTypeName(header.type),
    transmitter: header.transmitter === 0 ? undefined : formatAddress(header.transmitter),
    receiver: formatAddress(header.receiver),
    tid: header.isQos ? header.tid : undefined,
    sequence: isNumbered ? header.sequence : undefined,
    fragment: isNumbered && header.isFragment ? header.fragment : undefined,
    retry: header.has(Flag.retry),
    packetNumber: frame.packetNumber,
    packets: frame.packets,
    route: fate === 'management' ? routeOf(header.type, frame.body) : undefined,
    held: hold && { ...hold, milliseconds: toMicroseconds(hold.milliseconds) },
    undecided: frame.isHoldUndecided || undefined,
    acknowledged: answer === 0 || standsIn ? undefined : answer === Reception.acknowledged,
    standsIn: (standsIn && fate !== 'not-received') || undefined,
    lost: fate === 'behind-window' ? frame.isLost : undefined,
    status: rxStatusOf(frame, fate),
    flags: rxFlagsOf(frame),
  });
}

/** Rounds milliseconds to the precision of a capture. */
export function toMicroseconds(milliseconds: number): number {
  return Math.round(milliseconds * 1000) / 1000;
}
