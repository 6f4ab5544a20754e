import { bare, type Codecs, type Extra, extraFrom } from '../codec.js';
import { bits, type NameIn } from '../fields.js';

const LAMP_BITS = {
  parking: 0x01,
  lowBeam: 0x02,
  highBeam: 0x04,
  frontFog: 0x08,
  rearFog: 0x10,
  left: 0x20,
  right: 0x40,
};
const LAMPS = bits(LAMP_BITS);
const FAULTS = bits({ ...LAMP_BITS, numberPlate: 0x80 });
const FAST_FLASH = 0x80;
const FLASH = 0x04;
const REASONS = bits({ dusk: 0x01, dark: 0x02, rain: 0x04, tunnel: 0x08, garage: 0x10 });

/** One of the car's outside lamps. */
export type Lamp = NameIn<typeof LAMPS>;
export type BulbFault = NameIn<typeof FAULTS>;
export type LightReason = NameIn<typeof REASONS>;

export type LightsMessage =
  | { type: 'lampsRequest' }
  | ({
      type: 'lamps';
      on: readonly Lamp[];
      faults: readonly BulbFault[];
      /** This report marks one flash of an indicator. */
      flash: boolean;
      /** The indicators flash at double speed, as they do with a failed bulb. */
      fastFlash: boolean;
    } & Extra)
  | { type: 'dimmerRequest' }
  | ({ type: 'dimmer'; level: number } & Extra)
  /** `level` is the daylight, from 1 to 6. */
  | { type: 'lightSensor'; lightsWanted: boolean; level: number; reasons: readonly LightReason[] };

export const lightsCodecs: Codecs<LightsMessage> = {
  lampsRequest: bare(0x5a),
  lamps: {
    command: 0x5b,
    size: 4,
    decode: (data) => ({
      on: LAMPS.read(data[0]),
      faults: FAULTS.read(data[1]),
      flash: (data[2] & FLASH) !== 0,
      fastFlash: (data[0] & FAST_FLASH) !== 0,
      ...extraFrom(data, 3),
    }),
    encode: ({ on, faults, flash, fastFlash, extra = [0] }) => [
      LAMPS.write(on) | (fastFlash ? FAST_FLASH : 0),
      FAULTS.write(faults),
      flash ? FLASH : 0,
      ...extra,
    ],
  },
  dimmerRequest: bare(0x5d),
  dimmer: {
    command: 0x5c,
    size: 1,
    decode: (data) => ({ level: data[0], ...extraFrom(data, 1) }),
    encode: ({ level, extra = [] }) => [level, ...extra],
  },
  lightSensor: {
    command: 0x59,
    size: 2,
    decode: ([state, reasons]) => ({
      lightsWanted: (state & 0x01) !== 0,
      level: state >> 4,
      reasons: REASONS.read(reasons),
    }),
    encode: ({ lightsWanted, level, reasons }) => [
      (level << 4) | Number(lightsWanted),
      REASONS.write(reasons),
    ],
  },
};
