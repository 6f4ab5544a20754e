import type { Codecs } from '../codec.js';
import { bits, codes, fromBcd, type NameIn, toBcd } from '../fields.js';

/** Both data bytes as one number. */
const REQUESTS = codes({
  status: 0x0000,
  stop: 0x0100,
  pause: 0x0200,
  play: 0x0300,
  seekBack: 0x0400,
  seekForward: 0x0401,
  disc: 0x0600,
  scanOff: 0x0700,
  scanOn: 0x0701,
  randomOff: 0x0800,
  randomOn: 0x0801,
  next: 0x0a00,
  previous: 0x0a01,
});
const TRACK = 0x0a;
const BLAUPUNKT_TRACK = 0x05;

const STATUSES = codes({
  stopped: 0x00,
  paused: 0x01,
  playing: 0x02,
  seekingForward: 0x03,
  seekingBack: 0x04,
  nextTrack: 0x05,
  previousTrack: 0x06,
  pending: 0x07,
  loading: 0x08,
  checkingMagazine: 0x09,
  magazineOut: 0x0a,
});
const FUNCTIONS = codes({ silent: 0x02, playing: 0x09, paused: 0x0c, scan: 0x19, random: 0x29 });
const ERRORS = bits({ overheated: 0x02, noDisc: 0x08, noMagazine: 0x10 });
const LONG_FORM = 0x80;
const SLOTS = [1, 2, 3, 4, 5, 6];

export type ChangerMessage =
  | {
      type: 'changerRequest';
      /** A request with no name is its two bytes as one number. It still wants an answer. */
      request: NameIn<typeof REQUESTS> | number;
      /** With `disc`: 1 to 6. */
      disc?: number;
      /** With `next` and `previous`: in the code that Blaupunkt radios use. */
      blaupunkt?: boolean;
    }
  | {
      type: 'changerStatus';
      status: NameIn<typeof STATUSES> | number;
      function: NameIn<typeof FUNCTIONS> | number;
      errors: readonly NameIn<typeof ERRORS>[];
      /** The magazine's slots that hold a disc, from 1 to 6. */
      loaded: readonly number[];
      disc: number;
      track: number;
      /** Makes it the long form of changers from about 2001. */
      long?: { text: boolean; folder: number; file: number };
    };

export const changerCodecs: Codecs<ChangerMessage> = {
  changerRequest: {
    command: 0x38,
    size: 2,
    decode([code, argument]) {
      const blaupunkt = code === BLAUPUNKT_TRACK;
      const base = (blaupunkt ? TRACK : code) << 8;
      const request = REQUESTS.name(base | Math.min(argument, 1)) ?? REQUESTS.name(base);
      if (request === 'disc') return { request, disc: argument };
      return { request: request ?? base | argument, ...(blaupunkt && { blaupunkt }) };
    },
    encode({ request, disc, blaupunkt }) {
      const code = REQUESTS.code(request);
      return [blaupunkt ? BLAUPUNKT_TRACK : code >> 8, disc ?? code & 0xff];
    },
  },
  changerStatus: {
    command: 0x39,
    size: 7,
    decode([status, activity, errors, magazine, , discBcd, trackBcd, , text, folder, file]) {
      const [disc, track] = [fromBcd(discBcd), fromBcd(trackBcd)];
      if (Number.isNaN(disc + track)) return undefined;
      return {
        status: STATUSES.nameOrCode(status),
        function: FUNCTIONS.nameOrCode(activity & ~LONG_FORM),
        errors: ERRORS.read(errors),
        loaded: SLOTS.filter((slot) => magazine & (1 << (slot - 1))),
        disc,
        track,
        ...(folder !== undefined &&
          file !== undefined && { long: { text: text !== 0, folder, file } }),
      };
    },
    encode: ({ status, function: activity, errors, loaded, disc, track, long }) => [
      STATUSES.code(status),
      FUNCTIONS.code(activity) | (long ? LONG_FORM : 0),
      ERRORS.write(errors),
      loaded.reduce((magazine, slot) => magazine | (1 << (slot - 1)), 0),
      0,
      toBcd(disc),
      toBcd(track),
      ...(long ? [0, Number(long.text), long.folder, long.file] : []),
    ],
  },
};
