import { type Codecs, opaque } from '../codec.js';
import { codes, type NameIn } from '../fields.js';

const SOURCES = codes({ changer: 0xa0, analogue: 0xa1, off: 0xaf });
const TONES = codes({ balance: 0x40, bass: 0x60, fader: 0x80, treble: 0xc0 });
const NEGATIVE = 0x10;

export type AudioMessage =
  /** From the wheel, the monitor's knob or the MID; 1 to 15 steps. */
  | { type: 'volume'; direction: 'up' | 'down'; steps: number }
  | { type: 'dspSource'; source: NameIn<typeof SOURCES> }
  | { type: 'tone'; setting: NameIn<typeof TONES>; level: number }
  | { type: 'equaliserControl'; data: readonly number[] }
  | { type: 'equaliserStatus'; data: readonly number[] };

export const audioCodecs: Codecs<AudioMessage> = {
  volume: {
    command: 0x32,
    size: 1,
    decode: ([byte]) => ({ direction: byte & 0x01 ? 'up' : 'down', steps: byte >> 4 }),
    encode: ({ direction, steps }) => [(steps << 4) | Number(direction === 'up')],
  },
  dspSource: {
    command: 0x36,
    size: 1,
    decode([byte]) {
      const source = SOURCES.name(byte);
      return source && { source };
    },
    encode: ({ source }) => [SOURCES.code(source)],
  },
  tone: {
    command: 0x36,
    size: 1,
    decode([byte]) {
      const setting = TONES.name(byte & 0xe0);
      const size = byte & 0x0f;
      return setting && { setting, level: byte & NEGATIVE ? 0 - size : size };
    },
    encode: ({ setting, level }) => [
      TONES.code(setting) | (level < 0 ? NEGATIVE : 0) | Math.abs(level),
    ],
  },
  equaliserControl: opaque(0x34),
  equaliserStatus: opaque(0x35),
};
