// BlueZ's properties as the port's own values. Any of them may be missing.
import type { Adapter, Device } from '../../../machines/bluetooth/gap/events.js';
import {
  MAX_TEXT_LENGTH,
  type Player,
  type PlayerSettings,
  type PlayStatus,
} from '../../../protocols/bluetooth/avrcp.js';
import { kindOfDevice } from '../../../protocols/bluetooth/class-of-device.js';
import type { Properties } from '../dbus/object-mirror.js';

/** What BlueZ sends for a position or a duration that the phone does not know. */
const UNKNOWN_TIME = 0xffffffff;

const STATUSES: Record<PlayStatus, string> = {
  stopped: 'stopped',
  playing: 'playing',
  paused: 'paused',
  forwardSeek: 'forward-seek',
  reverseSeek: 'reverse-seek',
  error: 'error',
};

/** The property behind each setting, and BlueZ's word for each of its values. */
export const SETTINGS = {
  repeat: ['Repeat', { off: 'off', track: 'singletrack', all: 'alltracks', group: 'group' }],
  shuffle: ['Shuffle', { off: 'off', all: 'alltracks', group: 'group' }],
  scan: ['Scan', { off: 'off', all: 'alltracks', group: 'group' }],
  equalizer: ['Equalizer', { off: 'off', on: 'on' }],
} as const satisfies Record<keyof PlayerSettings, [string, Record<string, string>]>;

export function textOf(value: unknown): string {
  if (typeof value !== 'string') return '';
  return value.slice(0, MAX_TEXT_LENGTH).replace(/[\ud800-\udbff]$/, '');
}

export function numberOf(value: unknown): number | undefined {
  return typeof value === 'number' ? value : undefined;
}

export function uuidsOf({ UUIDs }: Properties): string[] {
  return Array.isArray(UUIDs) ? UUIDs.map(textOf) : [];
}

/** A device can pair without keeping a key, and is then not `Bonded`. */
export function isBonded({ Paired, Bonded }: Properties): boolean {
  return Paired === true && Bonded !== false;
}

export function adapterOf(properties: Properties): Adapter {
  const powered = properties.Powered === true;
  return {
    address: textOf(properties.Address),
    name: textOf(properties.Alias),
    classOfDevice: numberOf(properties.Class) ?? 0,
    powered,
    // Where BlueZ does not say, it answers the pages of paired devices.
    connectable: powered && properties.Connectable !== false,
    discoverable: properties.Discoverable === true ? 'general' : 'no',
  };
}

export function deviceOf(properties: Properties): Device {
  const address = textOf(properties.Address);
  return {
    address,
    name: textOf(properties.Name) || address,
    kind: kindOfDevice(numberOf(properties.Class) ?? 0, uuidsOf(properties)),
    paired: isBonded(properties),
    connected: properties.Connected === true,
  };
}

/** The volume is a property of the stream, not of the player. */
export function playerOf(properties: Properties, volume: number | undefined): Player {
  const track = (properties.Track ?? {}) as Properties;
  const settings = Object.entries(SETTINGS).flatMap(([setting, [property, words]]) => {
    const value = keyFor(words, properties[property]);
    return value ? [[setting, value] as const] : [];
  });
  return {
    status: keyFor(STATUSES, properties.Status) ?? 'stopped',
    track: {
      title: textOf(track.Title),
      artist: textOf(track.Artist),
      album: textOf(track.Album),
      genre: textOf(track.Genre),
      number: known(track.TrackNumber),
      count: known(track.NumberOfTracks),
      durationMs: known(track.Duration),
    },
    position: known(properties.Position) ?? 0,
    settings: Object.fromEntries(settings),
    volume,
  };
}

function known(value: unknown): number | undefined {
  return value === 0 || value === UNKNOWN_TIME ? undefined : numberOf(value);
}

function keyFor<Key extends string>(
  words: Partial<Record<Key, string>>,
  word: unknown,
): Key | undefined {
  return (Object.keys(words) as Key[]).find((key) => words[key] === word);
}
