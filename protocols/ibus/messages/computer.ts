import { Address } from '../address.js';
import { type Codecs, opaque } from '../codec.js';
import { codes, type NameIn, readText, writeText } from '../fields.js';

const PROPERTIES = codes({
  time: 0x01,
  date: 0x02,
  outsideTemperature: 0x03,
  consumption1: 0x04,
  consumption2: 0x05,
  range: 0x06,
  distance: 0x07,
  arrival: 0x08,
  limit: 0x09,
  averageSpeed: 0x0a,
  stopwatch: 0x0e,
  heaterTimer1: 0x0f,
  heaterTimer2: 0x10,
  lap: 0x1a,
});
const ACTIONS = codes({ value: 0x01 });
const CENTURY = 2000;

export type ComputerProperty = NameIn<typeof PROPERTIES>;

/** The on-board computer (OBC), which lives in the cluster. */
export type ComputerMessage =
  | {
      type: 'computerRequest';
      property: ComputerProperty | number;
      action: NameIn<typeof ACTIONS> | number;
    }
  /** In the car's own units. Dashes stand for a value that it does not know. */
  | { type: 'computerText'; property: ComputerProperty; text: string }
  | { type: 'setTime'; hour: number; minute: number }
  | { type: 'setDate'; year: number; month: number; day: number }
  | { type: 'computerInput'; property: ComputerProperty | number; data: readonly number[] }
  | { type: 'computerIndicators'; data: readonly number[] };

export const computerCodecs: Codecs<ComputerMessage> = {
  computerRequest: {
    command: 0x41,
    size: 2,
    decode: ([property, action]) => ({
      property: PROPERTIES.nameOrCode(property),
      action: ACTIONS.nameOrCode(action),
    }),
    encode: ({ property, action }) => [PROPERTIES.code(property), ACTIONS.code(action)],
  },
  computerText: {
    command: 0x24,
    size: 2,
    decode(data, { src }) {
      const property = src === Address.IKE ? PROPERTIES.name(data[0]) : undefined;
      return property && { property, text: readText(data, 2) };
    },
    encode: ({ property, text }) => [PROPERTIES.code(property), 0, ...writeText(text)],
  },
  setTime: {
    command: 0x40,
    size: 3,
    decode: ([property, hour, minute]) =>
      PROPERTIES.name(property) === 'time' ? { hour, minute } : undefined,
    encode: ({ hour, minute }) => [PROPERTIES.code('time'), hour, minute],
  },
  setDate: {
    command: 0x40,
    size: 4,
    decode: ([property, day, month, year]) =>
      PROPERTIES.name(property) === 'date' ? { year: CENTURY + year, month, day } : undefined,
    encode: ({ year, month, day }) => [PROPERTIES.code('date'), day, month, year - CENTURY],
  },
  computerInput: {
    command: 0x40,
    size: 1,
    decode: ([property, ...data]) => ({ property: PROPERTIES.nameOrCode(property), data }),
    encode: ({ property, data }) => [PROPERTIES.code(property), ...data],
  },
  computerIndicators: opaque(0x2a),
};
