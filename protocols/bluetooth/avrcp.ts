/** Pass-through operation ids: AV/C Panel Subunit, table 9.21. */
// prettier-ignore
export const KEY_CODES = {
  select: 0x00, up: 0x01, down: 0x02, left: 0x03, right: 0x04,
  rightUp: 0x05, rightDown: 0x06, leftUp: 0x07, leftDown: 0x08,
  rootMenu: 0x09, setupMenu: 0x0a, contentsMenu: 0x0b, favouriteMenu: 0x0c, exit: 0x0d,
  digit0: 0x20, digit1: 0x21, digit2: 0x22, digit3: 0x23, digit4: 0x24,
  digit5: 0x25, digit6: 0x26, digit7: 0x27, digit8: 0x28, digit9: 0x29,
  dot: 0x2a, enter: 0x2b, clear: 0x2c,
  channelUp: 0x30, channelDown: 0x31, previousChannel: 0x32, soundSelect: 0x33, inputSelect: 0x34,
  displayInformation: 0x35, help: 0x36, pageUp: 0x37, pageDown: 0x38,
  power: 0x40, volumeUp: 0x41, volumeDown: 0x42, mute: 0x43,
  play: 0x44, stop: 0x45, pause: 0x46, record: 0x47, rewind: 0x48, fastForward: 0x49, eject: 0x4a,
  next: 0x4b, previous: 0x4c, angle: 0x50, subpicture: 0x51,
  f1: 0x71, f2: 0x72, f3: 0x73, f4: 0x74, f5: 0x75, vendor: 0x7e,
} as const;

/** An AVRCP pass-through key. */
export type Key = keyof typeof KEY_CODES;

/** A tap is a press and its release. */
export type KeyAction = 'tap' | 'press' | 'release';

/** What an AVRCP controller can register for. */
export type NotificationName =
  | 'status'
  | 'track'
  | 'trackEnd'
  | 'trackStart'
  | 'position'
  | 'battery'
  | 'systemStatus'
  | 'settings'
  | 'nowPlaying'
  | 'availablePlayers'
  | 'addressedPlayer'
  | 'uids'
  | 'volume';

export const MAX_VOLUME = 127;
/** Characters kept of a title, an artist or a device's name. */
export const MAX_TEXT_LENGTH = 256;

/** What an AVRCP player is doing. */
export type PlayStatus = 'stopped' | 'playing' | 'paused' | 'forwardSeek' | 'reverseSeek' | 'error';

/** Text is as the phone sent it, and empty where it sent none. */
export interface Track {
  title: string;
  artist: string;
  album: string;
  genre: string;
  /** Counted from 1. */
  number?: number;
  count?: number;
  durationMs?: number;
}

export const NO_TRACK: Track = { title: '', artist: '', album: '', genre: '' };

/** What an AVRCP player repeats. */
export type Repeat = 'off' | 'track' | 'all' | 'group';
/** What an AVRCP player shuffles. */
export type Shuffle = 'off' | 'all' | 'group';

/** A setting that the player does not have is left out. */
export interface PlayerSettings {
  repeat?: Repeat;
  shuffle?: Shuffle;
  scan?: Shuffle;
  equalizer?: 'off' | 'on';
}

/** All that AVRCP tells of a player. Each field is also the name of its notification. */
export interface Player {
  status: PlayStatus;
  track: Track;
  /** Milliseconds, when last reported. */
  position: number;
  settings: PlayerSettings;
  /** 0 to 127. Left out where the device has no absolute volume. */
  volume?: number;
}

export const IDLE_PLAYER: Player = {
  status: 'stopped',
  track: NO_TRACK,
  position: 0,
  settings: {},
};

export const PLAYER_FIELDS = ['status', 'track', 'position', 'settings', 'volume'] as const;

export function isVolume(volume: number): boolean {
  return Number.isInteger(volume) && volume >= 0 && volume <= MAX_VOLUME;
}

/** Whether a notification is about something that the player has. */
export function hasField(player: Player, name: NotificationName): name is keyof Player {
  return Reflect.get(player, name) !== undefined;
}

export function changedFields(before: Player, after: Player): (keyof Player)[] {
  return PLAYER_FIELDS.filter(
    (field) => JSON.stringify(before[field]) !== JSON.stringify(after[field]),
  );
}
