import { bare, type Codecs, type Extra, extraFrom } from '../codec.js';
import { bits, codes, fromSigned, type NameIn } from '../fields.js';

const POSITIONS = codes({ off: 0x00, accessory: 0x01, on: 0x03, cranking: 0x07 });
const GEARS = codes({
  none: 0x0,
  park: 0xb,
  reverse: 0x1,
  neutral: 0x7,
  drive: 0x8,
  first: 0x2,
  second: 0x6,
  third: 0xd,
  fourth: 0xc,
  fifth: 0xe,
});
const WARNINGS = bits({ oilPressure: 0x02, brakePads: 0x04, gearbox: 0x10 });
const AUXILIARY = bits({ heating: 0x04, ventilation: 0x08 });
const LANGUAGES = codes({
  german: 0x0,
  britishEnglish: 0x1,
  americanEnglish: 0x2,
  italian: 0x3,
  spanish: 0x4,
  japanese: 0x5,
  french: 0x6,
  canadian: 0x7,
  gulf: 0x8,
  dutch: 0x9,
  russian: 0xa,
});
/** The E46 has three codes; the first is the one that is sent. */
const CLUSTERS = codes({ high: 0x0, low: 0x2, e46: 0x4, e83: 0xa, mini: 0xb });
const OTHER_E46_CLUSTERS = [0x6, 0xf];
const UNITS = bits({
  twelveHours: 0x01,
  fahrenheit: 0x02,
  resumeComputer: 0x04,
  speedCorrection: 0x08,
  averageMph: 0x10,
  limitMph: 0x20,
  miles: 0x40,
  arrivalTwelveHours: 0x80,
});

/** An engine can overheat past 127 °C, but never reaches 192: from there the byte is signed. */
const COLDEST_COOLANT = 0xc0;

/** A position of the ignition key. */
export type IgnitionPosition = NameIn<typeof POSITIONS>;
/** A position of the gear selector. */
export type Gear = NameIn<typeof GEARS>;
export type ClusterWarning = NameIn<typeof WARNINGS>;
export type ClusterLanguage = NameIn<typeof LANGUAGES>;
/** `high` and `low` are the clusters of the E38, E39 and E53; `e83` is also the E85's. */
export type ClusterKind = NameIn<typeof CLUSTERS>;

export type ClusterMessage =
  | { type: 'ignitionRequest' }
  | { type: 'ignition'; position: IgnitionPosition }
  | { type: 'sensorsRequest' }
  | ({
      type: 'sensors';
      handbrake: boolean;
      engineRunning: boolean;
      gear: Gear | number;
      warnings: readonly ClusterWarning[];
      auxiliary: readonly NameIn<typeof AUXILIARY>[];
    } & Extra)
  | { type: 'codingRequest' }
  | ({
      type: 'coding';
      cluster: ClusterKind | number;
      language: ClusterLanguage | number;
      units: readonly NameIn<typeof UNITS>[];
    } & Extra)
  | { type: 'odometerRequest' }
  | ({ type: 'odometer'; km: number } & Extra)
  | { type: 'speed'; kmh: number; rpm: number }
  | { type: 'temperatureRequest' }
  | { type: 'temperature'; outsideC: number; coolantC: number };

export const clusterCodecs: Codecs<ClusterMessage> = {
  ignitionRequest: bare(0x10),
  ignition: {
    command: 0x11,
    size: 1,
    decode([byte]) {
      // One bit for each terminal of the lock. The highest counts: some cars drop the lower ones.
      if (byte & 0x04) return { position: 'cranking' };
      if (byte & 0x02) return { position: 'on' };
      return { position: byte & 0x01 ? 'accessory' : 'off' };
    },
    encode: ({ position }) => [POSITIONS.code(position)],
  },
  sensorsRequest: bare(0x12),
  sensors: {
    command: 0x13,
    size: 3,
    decode: (data) => ({
      handbrake: (data[0] & 0x01) !== 0,
      engineRunning: (data[1] & 0x01) !== 0,
      gear: GEARS.nameOrCode(data[1] >> 4),
      warnings: WARNINGS.read(data[0]),
      auxiliary: AUXILIARY.read(data[2]),
      ...extraFrom(data, 3),
    }),
    encode: ({ handbrake, engineRunning, gear, warnings, auxiliary, extra = [] }) => [
      Number(handbrake) | WARNINGS.write(warnings),
      Number(engineRunning) | (GEARS.code(gear) << 4),
      AUXILIARY.write(auxiliary),
      ...extra,
    ],
  },
  codingRequest: bare(0x14),
  coding: {
    command: 0x15,
    size: 2,
    decode: (data) => ({
      cluster: OTHER_E46_CLUSTERS.includes(data[0] >> 4)
        ? 'e46'
        : CLUSTERS.nameOrCode(data[0] >> 4),
      language: LANGUAGES.nameOrCode(data[0] & 0x0f),
      units: UNITS.read(data[1]),
      ...extraFrom(data, 2),
    }),
    encode: ({ cluster, language, units, extra = [] }) => [
      (CLUSTERS.code(cluster) << 4) | LANGUAGES.code(language),
      UNITS.write(units),
      ...extra,
    ],
  },
  odometerRequest: bare(0x16),
  odometer: {
    command: 0x17,
    size: 3,
    decode: (data) => ({ km: data[0] | (data[1] << 8) | (data[2] << 16), ...extraFrom(data, 3) }),
    encode: ({ km, extra = [] }) => [km & 0xff, (km >> 8) & 0xff, km >> 16, ...extra],
  },
  speed: {
    command: 0x18,
    size: 2,
    decode: ([speed, revolutions]) => ({ kmh: speed * 2, rpm: revolutions * 100 }),
    encode: ({ kmh, rpm }) => [Math.round(kmh / 2), Math.round(rpm / 100)],
  },
  temperatureRequest: bare(0x1d),
  temperature: {
    command: 0x19,
    size: 2,
    decode: ([outside, coolant]) => ({
      outsideC: fromSigned(outside),
      coolantC: coolant < COLDEST_COOLANT ? coolant : fromSigned(coolant),
    }),
    encode: ({ outsideC, coolantC }) => [outsideC & 0xff, coolantC & 0xff, 0],
  },
};
