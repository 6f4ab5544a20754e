import { isAddress } from '../../../protocols/bluetooth/address.js';
import { MAX_BITPOOL, MIN_BITPOOL } from '../../../protocols/bluetooth/codec.js';
import { parseUuid } from '../../../protocols/bluetooth/uuids.js';
import type { SetCapabilities } from '../a2dp/events.js';
import type { GapCall, SniffTiming } from './events.js';

const MAX_NAME_BYTES = 248;
const CHANNELS = 79;
const LEAST_GOOD_CHANNELS = 20;
const MAX_SLOTS = 0xffff;
const PAGE_SCAN_SLOTS = { leastWindow: 0x11, leastInterval: 0x12, most: 0x1000 };

export function isWithin(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

/** What is wrong with a call's arguments, by the limits of the Core Specification, volume 4, part E. */
export function faultOf(call: GapCall | SetCapabilities): string | undefined {
  if ('address' in call && !isAddress(call.address)) {
    return 'An address is six pairs of hex digits in capitals, with colons';
  }
  switch (call.type) {
    case 'gap.setName':
      return unless(
        isWithin(Buffer.byteLength(call.name), 1, MAX_NAME_BYTES) && !/\p{Cc}/u.test(call.name),
        `A name has 1 to ${MAX_NAME_BYTES} bytes, and no control characters`,
      );
    case 'gap.setClass':
      return unless(isWithin(call.classOfDevice, 0, 0xffffff), 'A class of device has 24 bits');
    case 'gap.setEir':
      return unless(
        (call.eir.uuids ?? []).every((uuid) => parseUuid(uuid) === uuid),
        'UUIDs are written in full, in lower case',
      );
    case 'gap.setBadChannels':
      return unless(
        call.channels.every((channel) => isWithin(channel, 0, CHANNELS - 1)) &&
          CHANNELS - new Set(call.channels).size >= LEAST_GOOD_CHANNELS,
        `Channels run from 0 to ${CHANNELS - 1}, and ${LEAST_GOOD_CHANNELS} must be left`,
      );
    case 'gap.setPageTimeout':
      return unless(isWithin(call.slots, 1, MAX_SLOTS), `The time-out is 1 to ${MAX_SLOTS} slots`);
    case 'gap.setPageScan': {
      const { leastInterval, leastWindow, most } = PAGE_SCAN_SLOTS;
      return unless(
        isWithin(call.intervalSlots / 2, leastInterval / 2, most / 2) &&
          isWithin(call.windowSlots, leastWindow, call.intervalSlots),
        `The interval is even, from ${leastInterval} to ${most}; the window from ${leastWindow} to the interval`,
      );
    }
    case 'gap.findService':
      return unless(parseUuid(call.uuid) !== undefined, 'A UUID has 4, 8 or 32 hex digits');
    case 'gap.setSniff':
      return sniffFault(call.timing);
    case 'gap.setAutoSniff':
      return (
        unless(isWithin(call.idleSeconds, 0, 2 ** 32 - 1), 'The idle time is in whole seconds') ??
        sniffFault(call.timing)
      );
    case 'a2dp.setCapabilities':
      return unless(
        isWithin(call.maxBitpool, MIN_BITPOOL, MAX_BITPOOL) &&
          call.sampleRates.length > 0 &&
          call.channelModes.length > 0,
        `SBC needs a rate, a channel mode, and a bitpool from ${MIN_BITPOOL} to ${MAX_BITPOOL}`,
      );
    default:
      return undefined;
  }
}

function sniffFault(timing: SniffTiming | undefined): string | undefined {
  if (!timing) return undefined;
  return unless(
    isWithin(timing.maxInterval, 2, MAX_SLOTS - 1) &&
      isWithin(timing.minInterval, 2, timing.maxInterval) &&
      isWithin(timing.attempt, 1, timing.maxInterval / 2) &&
      isWithin(timing.timeout, 0, MAX_SLOTS / 2),
    'Sniff intervals are 2 to 65534 slots, the least first, and an attempt is half of one at most',
  );
}

function unless(isRight: boolean, fault: string): string | undefined {
  return isRight ? undefined : fault;
}
