// The keys of the HID Usage Tables that the bridge sends or obeys, and the reports that carry them.
import { type Usage, usageOf } from './report-descriptor.js';

const [KEYBOARD_PAGE, CONSUMER_PAGE] = [0x07, 0x0c];

const CONSUMER_KEYS = {
  play: 0xb0,
  pause: 0xb1,
  fastForward: 0xb3,
  rewind: 0xb4,
  next: 0xb5,
  previous: 0xb6,
  stop: 0xb7,
  playPause: 0xcd,
} as const;
const KEYBOARD_KEYS = {
  enter: 0x28,
  escape: 0x29,
  space: 0x2c,
  pageUp: 0x4b,
  pageDown: 0x4e,
  right: 0x4f,
  left: 0x50,
} as const;

export type MediaKey = keyof typeof CONSUMER_KEYS;
export type KeyboardKey = keyof typeof KEYBOARD_KEYS;
/** A key of a remote control or keyboard. */
export type HidKey = MediaKey | KeyboardKey;

const KEYS_BY_USAGE = new Map([
  ...Object.entries(CONSUMER_KEYS).map(([key, id]) => [usageOf(CONSUMER_PAGE, id), key]),
  ...Object.entries(KEYBOARD_KEYS).map(([key, id]) => [usageOf(KEYBOARD_PAGE, id), key]),
] as [Usage, HidKey][]);

export const BOOT_KEYBOARD_ID = 1;
const BOOT_MOUSE_ID = 2;
/** Beside the ids of the boot protocol, so that one device can have all three. */
export const MEDIA_KEYS_ID = 3;

/** One consumer key at a time, as a 16-bit usage id. */
export const MEDIA_KEYS_DESCRIPTOR = Uint8Array.of(
  ...[0x05, CONSUMER_PAGE, 0x09, 0x01, 0xa1, 0x01, 0x85, MEDIA_KEYS_ID], // a consumer control
  ...[0x15, 0x00, 0x26, 0xff, 0x03, 0x19, 0x00, 0x2a, 0xff, 0x03], // values are usages, to 0x3FF
  ...[0x75, 16, 0x95, 1, 0x81, 0x00, 0xc0], // an array of one
);

/** What the boot protocol fixes for a keyboard. */
export const BOOT_KEYBOARD_DESCRIPTOR = Uint8Array.of(
  ...[0x05, 0x01, 0x09, 0x06, 0xa1, 0x01, 0x85, BOOT_KEYBOARD_ID], // a keyboard
  ...[0x05, 0x08, 0x19, 1, 0x29, 8, 0x15, 0, 0x25, 1, 0x75, 1, 0x95, 8, 0x91, 0x02], // lamps
  ...[0x05, KEYBOARD_PAGE, 0x19, 0xe0, 0x29, 0xe7, 0x81, 0x02], // eight modifiers
  ...[0x81, 0x01], // a reserved byte
  ...[0x19, 0, 0x29, 0xff, 0x26, 0xff, 0x00, 0x75, 8, 0x95, 6, 0x81, 0x00, 0xc0], // six keys
);

export function keyOf(usage: Usage): HidKey | undefined {
  return KEYS_BY_USAGE.get(usage);
}

export function isMediaKey(key: HidKey): key is MediaKey {
  return key in CONSUMER_KEYS;
}

/** With no key, the report of a release. */
export function mediaKeyReport(key?: MediaKey): Uint8Array {
  return Uint8Array.of(MEDIA_KEYS_ID, key ? CONSUMER_KEYS[key] : 0, 0);
}

export function keyboardReport(key?: KeyboardKey): Uint8Array {
  return Uint8Array.of(BOOT_KEYBOARD_ID, 0, 0, key ? KEYBOARD_KEYS[key] : 0, 0, 0, 0, 0, 0);
}

/** A boot report may have further bytes after those that the protocol fixes. */
export function isBootReport(report: Uint8Array): boolean {
  const [id] = report;
  return (
    (id === BOOT_KEYBOARD_ID && report.length >= 9) || (id === BOOT_MOUSE_ID && report.length >= 4)
  );
}
