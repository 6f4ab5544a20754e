import { Address } from '../address.js';
import { type Codecs, opaque } from '../codec.js';
import { codes, fromBcd, type NameIn, readText, toBcd, writeText } from '../fields.js';

const MODES = codes({ clear: 0x30, recall: 0x35, persistent: 0x36, alert: 0x37 });
const SCALES = codes({ clear: 0x20, ones: 0x23, tens: 0x2b, hundreds: 0x27 });
const BUTTONS = codes({ stalk: 0x02 });

export type ClusterDisplayMessage =
  /** The check-control line: exactly 20 characters. `signals` holds the arrows and gongs. */
  | { type: 'checkControlText'; mode: NameIn<typeof MODES> | number; signals: number; text: string }
  | { type: 'checkControlAcknowledged'; data: readonly number[] }
  /** The two digits of the low cluster. */
  | { type: 'clusterNumber'; scale: NameIn<typeof SCALES>; digits: number }
  | { type: 'clusterButton'; button: NameIn<typeof BUTTONS> | number };

export const clusterDisplayCodecs: Codecs<ClusterDisplayMessage> = {
  checkControlText: {
    command: 0x1a,
    size: 2,
    decode: (data) => ({
      mode: MODES.nameOrCode(data[0]),
      signals: data[1],
      text: readText(data, 2),
    }),
    encode: ({ mode, signals, text }) => [MODES.code(mode), signals, ...writeText(text)],
  },
  checkControlAcknowledged: {
    ...opaque(0x1b),
    decode: (data, { src }) => (src === Address.IKE ? { data } : undefined),
  },
  clusterNumber: {
    command: 0x44,
    size: 2,
    decode([code, bcd]) {
      const [scale, digits] = [SCALES.name(code), fromBcd(bcd)];
      return scale && !Number.isNaN(digits) ? { scale, digits } : undefined;
    },
    encode: ({ scale, digits }) => [SCALES.code(scale), toBcd(digits)],
  },
  clusterButton: {
    command: 0x57,
    size: 1,
    decode: ([byte]) => ({ button: BUTTONS.nameOrCode(byte) }),
    encode: ({ button }) => [BUTTONS.code(button)],
  },
};
