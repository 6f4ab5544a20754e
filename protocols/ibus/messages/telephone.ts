import { type Codecs, opaque } from '../codec.js';
import { bits, type NameIn, readText, writeText } from '../fields.js';

/** Bits 40 and 80 occur in recordings, but no source says what they mean. */
const STATUS = bits({
  handsFree: 0x01,
  callSetup: 0x04,
  on: 0x10,
  inCall: 0x20,
  bit6: 0x40,
  bit7: 0x80,
});
const LAMP_BITS = { off: 0b00, on: 0b01, flashing: 0b11 };
const DIAL_PREFIX = [0x00, 0x11];

export type TelephoneLamp = keyof typeof LAMP_BITS;
export type TelephoneFlag = NameIn<typeof STATUS>;

export type TelephoneMessage =
  | { type: 'telephoneLamps'; red: TelephoneLamp; yellow: TelephoneLamp; green: TelephoneLamp }
  | { type: 'telephoneStatus'; flags: readonly TelephoneFlag[] }
  | { type: 'messageIcon'; on: boolean }
  /** The navigation asks the telephone to dial. Private. */
  | { type: 'dial'; number: string }
  /** Network and SIM data between telephone and navigation. Private. */
  | { type: 'telephoneData'; data: readonly number[] };

function lamp(pair: number): TelephoneLamp {
  if (!(pair & 0b01)) return 'off';
  return pair & 0b10 ? 'flashing' : 'on';
}

export const telephoneCodecs: Codecs<TelephoneMessage> = {
  telephoneLamps: {
    command: 0x2b,
    size: 1,
    decode: ([byte]) => ({ red: lamp(byte), yellow: lamp(byte >> 2), green: lamp(byte >> 4) }),
    encode: ({ red, yellow, green }) => [
      LAMP_BITS[red] | (LAMP_BITS[yellow] << 2) | (LAMP_BITS[green] << 4),
    ],
  },
  telephoneStatus: {
    command: 0x2c,
    size: 1,
    decode: ([byte]) => ({ flags: STATUS.read(byte) }),
    encode: ({ flags }) => [STATUS.write(flags)],
  },
  messageIcon: {
    command: 0xa6,
    size: 2,
    decode: ([icon, state]) => (icon === 0 ? { on: state !== 0 } : undefined),
    encode: ({ on }) => [0, Number(on)],
  },
  dial: {
    command: 0x2d,
    size: DIAL_PREFIX.length,
    decode: (data) => ({ number: readText(data, DIAL_PREFIX.length) }),
    encode: ({ number }) => [...DIAL_PREFIX, ...writeText(number)],
  },
  telephoneData: opaque(0xa9),
};
