import { SERVICES } from './uuids.js';

const MAJOR_CLASSES = [
  'miscellaneous',
  'computer',
  'phone',
  'network',
  'audioVideo',
  'peripheral',
  'imaging',
  'wearable',
  'toy',
  'health',
] as const;
const UNCATEGORISED = 0x1f;

const SERVICE_BITS = {
  limitedDiscovery: 13,
  positioning: 16,
  networking: 17,
  rendering: 18,
  capturing: 19,
  objectTransfer: 20,
  audio: 21,
  telephony: 22,
  information: 23,
} as const;
const DEVICE_MASK = 0x001ffc;
const SERVICE_MASK = 0xffe000;

export type ServiceClass = keyof typeof SERVICE_BITS;

export interface ClassOfDevice {
  major: (typeof MAJOR_CLASSES)[number] | 'uncategorised';
  /** 0 to 63. Its meaning depends on the major class. */
  minor: number;
  services: ServiceClass[];
}

export function decodeClassOfDevice(bits: number): ClassOfDevice {
  const names = Object.keys(SERVICE_BITS) as ServiceClass[];
  return {
    major: MAJOR_CLASSES[(bits >> 8) & 0x1f] ?? 'uncategorised',
    minor: (bits >> 2) & 0x3f,
    services: names.filter((name) => (bits >> SERVICE_BITS[name]) & 1),
  };
}

export function encodeClassOfDevice({ major, minor, services }: ClassOfDevice): number {
  const majorBits = major === 'uncategorised' ? UNCATEGORISED : MAJOR_CLASSES.indexOf(major);
  const device = (majorBits << 8) | ((minor & 0x3f) << 2);
  return services.reduce((bits, name) => bits | (1 << SERVICE_BITS[name]), device);
}

export type ClassChange =
  'setDevice' | 'addServices' | 'removeServices' | 'setDeviceAddServices' | 'replace';

export function changeClassOfDevice(current: number, given: number, change: ClassChange): number {
  switch (change) {
    case 'setDevice':
      return (current & SERVICE_MASK) | (given & DEVICE_MASK);
    case 'addServices':
      return current | (given & SERVICE_MASK);
    case 'removeServices':
      return current & ~(given & SERVICE_MASK);
    case 'setDeviceAddServices':
      return ((current | given) & SERVICE_MASK) | (given & DEVICE_MASK);
    case 'replace':
      return given & (SERVICE_MASK | DEVICE_MASK);
  }
}

export type DeviceKind = 'phone' | 'headphones' | 'input' | 'other';

/** What a device is to the car. Tablets and laptops play music too, so services count as well. */
export function kindOfDevice(classOfDevice: number, uuids: readonly string[]): DeviceKind {
  const { major } = decodeClassOfDevice(classOfDevice);
  const has = (uuid: string): boolean => uuids.includes(uuid);
  if (major === 'phone') return 'phone';
  if (major === 'audioVideo' && has(SERVICES.audioSink)) return 'headphones';
  if (has(SERVICES.audioSource) || has(SERVICES.audioGateway)) return 'phone';
  if (major === 'audioVideo' || has(SERVICES.audioSink)) return 'headphones';
  return major === 'peripheral' || has(SERVICES.humanInterface) ? 'input' : 'other';
}
