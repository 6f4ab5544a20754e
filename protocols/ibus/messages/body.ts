import { bare, type Codecs, opaque } from '../codec.js';
import { bits, codes, type NameIn } from '../fields.js';

const DOORS = bits({ driver: 0x01, passenger: 0x02, rearDriver: 0x04, rearPassenger: 0x08 });
const LIDS = bits({ sunroof: 0x10, boot: 0x20, bonnet: 0x40 });
const LOCKS = codes({ unknown: 0x00, unlocked: 0x10, locked: 0x20, doubleLocked: 0x30 });
const INTERIOR_LAMP = 0x40;
const REMOTE_BUTTONS = bits({ lock: 0x10, unlock: 0x20, boot: 0x40 });
const KEY_VALID = 0x04;
const NO_KEY = 0xff;

/** One of the car's doors. */
export type Door = NameIn<typeof DOORS>;
export type Lid = NameIn<typeof LIDS>;
export type Locking = NameIn<typeof LOCKS>;
export type RemoteButton = NameIn<typeof REMOTE_BUTTONS>;

export type BodyMessage =
  | { type: 'doorsRequest' }
  /** Each list holds what is open. */
  | {
      type: 'doors';
      doors: readonly Door[];
      windows: readonly Door[];
      lids: readonly Lid[];
      locking: Locking;
      interiorLamp: boolean;
    }
  /** No button is a release. `fob` differs from key to key. */
  | { type: 'remote'; buttons: readonly RemoteButton[]; fob: number }
  | { type: 'keyRequest' }
  | { type: 'key'; valid: boolean; immobiliserReleased: boolean; number: number | null }
  | { type: 'identityRequest' }
  /** Starts with the last seven characters of the VIN. Private. */
  | { type: 'identity'; data: readonly number[] };

export const bodyCodecs: Codecs<BodyMessage> = {
  doorsRequest: bare(0x79),
  doors: {
    command: 0x7a,
    size: 2,
    decode: ([first, second]) => ({
      doors: DOORS.read(first),
      windows: DOORS.read(second),
      lids: LIDS.read(second),
      locking: LOCKS.name(first & 0x30) ?? 'unknown',
      interiorLamp: (first & INTERIOR_LAMP) !== 0,
    }),
    encode: ({ doors, windows, lids, locking, interiorLamp }) => [
      DOORS.write(doors) | LOCKS.code(locking) | (interiorLamp ? INTERIOR_LAMP : 0),
      DOORS.write(windows) | LIDS.write(lids),
    ],
  },
  remote: {
    command: 0x72,
    size: 1,
    decode: ([byte]) => ({ buttons: REMOTE_BUTTONS.read(byte), fob: byte & 0x0f }),
    encode: ({ buttons, fob }) => [REMOTE_BUTTONS.write(buttons) | fob],
  },
  keyRequest: bare(0x73),
  key: {
    command: 0x74,
    size: 2,
    decode: ([state, key]) => ({
      valid: (state & KEY_VALID) !== 0,
      immobiliserReleased: (state & 0x01) !== 0,
      number: key === NO_KEY ? null : key,
    }),
    encode: ({ valid, immobiliserReleased, number }) => [
      (valid ? KEY_VALID : 0) | Number(immobiliserReleased),
      number ?? NO_KEY,
    ],
  },
  identityRequest: bare(0x53),
  identity: opaque(0x54),
};
