import type { Codecs } from '../codec.js';
import { codes, type NameIn } from '../fields.js';

const MONITOR_ON = 0x10;
/** `graphics` is the graphics stage's picture, passed through the video module. */
const SOURCES = codes({ navigation: 0x00, tv: 0x01, graphics: 0x02 });
const STANDARDS = codes({ ntsc: 0x01, pal: 0x02 });
const ASPECTS = codes({ '4:3': 0x00, '16:9': 0x10, zoom: 0x30 });

export interface PictureFormat {
  /** NTSC is 60 Hz and PAL 50 Hz. The wrong one rolls the picture. */
  standard: NameIn<typeof STANDARDS> | number;
  aspect: NameIn<typeof ASPECTS> | number;
}

export type VideoMessage =
  | {
      type: 'monitorControl';
      on: boolean;
      source: NameIn<typeof SOURCES> | number;
      format?: PictureFormat;
    }
  /** Whether the radio plays the video module's sound instead of its own source. */
  | { type: 'tvSound'; on: boolean };

export const videoCodecs: Codecs<VideoMessage> = {
  monitorControl: {
    command: 0x4f,
    size: 1,
    decode: (data) => ({
      on: (data[0] & MONITOR_ON) !== 0,
      source: SOURCES.nameOrCode(data[0] & ~MONITOR_ON),
      ...(data.length > 1 && {
        format: {
          standard: STANDARDS.nameOrCode(data[1] & 0x0f),
          aspect: ASPECTS.nameOrCode(data[1] & 0xf0),
        },
      }),
    }),
    encode: ({ on, source, format }) => [
      (on ? MONITOR_ON : 0) | SOURCES.code(source),
      ...(format ? [STANDARDS.code(format.standard) | ASPECTS.code(format.aspect)] : []),
    ],
  },
  tvSound: {
    command: 0x4e,
    size: 1,
    decode: ([byte]) => ({ on: (byte & 0x01) !== 0 }),
    encode: ({ on }) => [Number(on), 0],
  },
};
