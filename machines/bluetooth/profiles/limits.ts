import { HID_SUBCLASSES, type HidApp } from '../../../protocols/bluetooth/profiles/records.js';
import {
  MAX_DESCRIPTOR_BYTES,
  parseDescriptor,
} from '../../../protocols/bluetooth/profiles/report-descriptor.js';
import type { Offer } from './events.js';
import type { HidHostRequest } from './hid-events.js';
import type { Endpoint } from './sockets.js';

// Each function says what is wrong with an argument, or nothing.

export const MAX_RFCOMM_CHANNEL = 30;
export const FIRST_DYNAMIC_PSM = 0x1001;
const MAX_SERVICE_NAME_LENGTH = 100;

function isWithin(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

export function faultOfChannel(protocol: Endpoint['protocol'], channel = NaN): string | undefined {
  if (protocol === 'spp') {
    const isChannel = isWithin(channel, 1, MAX_RFCOMM_CHANNEL);
    return isChannel
      ? undefined
      : `An RFCOMM channel is 1 to ${MAX_RFCOMM_CHANNEL}, not ${channel}`;
  }
  if (isWithin(channel, 1, 0xffff) && (channel & 0x101) === 1) return undefined;
  return `A PSM has an odd low byte and an even high byte, such as 0x1001, unlike ${channel}`;
}

export function faultOfDescriptor(descriptor: Uint8Array): string | undefined {
  if (!ArrayBuffer.isView(descriptor)) return 'A report descriptor is a Uint8Array';
  if (descriptor.length > MAX_DESCRIPTOR_BYTES) {
    return `A report descriptor has at most ${MAX_DESCRIPTOR_BYTES} bytes`;
  }
  return parseDescriptor(descriptor).length ? undefined : 'The report descriptor has no report';
}

export function faultOfOffer(offer: Offer): string | undefined {
  switch (offer.profile) {
    case 'spp':
      return (
        faultOfName(offer.name) ??
        (offer.channel ? faultOfChannel('spp', offer.channel) : undefined)
      );
    case 'l2cap':
      if (offer.channel < FIRST_DYNAMIC_PSM) return "A server's PSM is 0x1001 or above";
      return faultOfChannel('l2cap', offer.channel);
    case 'hidDevice':
      return faultOfApp(offer.app);
    case 'hidHost':
      return undefined;
  }
}

export function faultOfRequest(request: HidHostRequest): string | undefined {
  if (request.type === 'hidHost.setProtocol') {
    const isKnown = ['boot', 'report'].includes(request.protocol);
    return isKnown ? undefined : 'A protocol is "boot" or "report"';
  }
  if (request.type === 'hidHost.getProtocol') return undefined;
  if (!['input', 'output', 'feature'].includes(request.reportType)) {
    return 'A report type is "input", "output" or "feature"';
  }
  if (request.type === 'hidHost.setReport') return undefined;
  const { reportId = 0, maxBytes = 0 } = request;
  if (!isWithin(reportId, 0, 0xff)) return 'A report id is 0 to 255';
  return isWithin(maxBytes, 0, 0xffff) ? undefined : 'maxBytes is 0 to 65535';
}

function faultOfApp(app: HidApp): string | undefined {
  const { name, description = name, provider = name, subclass = 'unknown' } = app;
  const subclasses = Object.keys(HID_SUBCLASSES);
  if (!subclasses.includes(subclass)) return `A subclass is one of ${subclasses.join(', ')}`;
  return (
    [name, description, provider].map(faultOfName).find(Boolean) ??
    faultOfDescriptor(app.descriptor)
  );
}

function faultOfName(name: unknown): string | undefined {
  if (typeof name === 'string' && isWithin(name.length, 1, MAX_SERVICE_NAME_LENGTH))
    return undefined;
  return `A service's name has 1 to ${MAX_SERVICE_NAME_LENGTH} characters`;
}
