import { type Codec, type Codecs, opaque } from '../codec.js';
import { bits, type NameIn, readText, writeText } from '../fields.js';

/** `clear` wipes the layout first; `buffer` holds the text until a write without it. */
const FIELD_FLAGS = bits({ clear: 0x20, buffer: 0x40, highlight: 0x80 });
const FIELD_MASK = 0x1f;

export type FieldFlag = NameIn<typeof FIELD_FLAGS>;

export interface Line {
  layout: number;
  option: number;
  text: string;
}

export interface FieldWrite {
  layout: number;
  field: number;
  flags: readonly FieldFlag[];
  text: string;
}

/** `text` has one character for each byte: pass outside text through `toDisplayText` first. */
export type TextMessage =
  /** The title of a monitor, or the line of a radio, MID or cluster. */
  | ({ type: 'titleText' } & Line)
  /** Rows of a list or menu, and the MID's soft keys. */
  | ({ type: 'menuText'; option: number } & FieldWrite)
  /** Header fields and static lines. With field 0, no flags and no text, it draws a layout. */
  | ({ type: 'fieldText'; cursor: number } & FieldWrite)
  /** Replaces one marked part of what is showing. */
  | ({ type: 'partText' } & Line)
  | { type: 'textAcknowledged'; data: readonly number[] };

function readField(layout: number, index: number, data: readonly number[]): FieldWrite {
  return {
    layout,
    field: index & FIELD_MASK,
    flags: FIELD_FLAGS.read(index),
    text: readText(data, 3),
  };
}

function writeField({ layout, field, flags, text }: FieldWrite, second: number): number[] {
  return [layout, second, field | FIELD_FLAGS.write(flags), ...writeText(text)];
}

function line(command: number): Codec<Line> {
  return {
    command,
    size: 2,
    decode: (data) => ({ layout: data[0], option: data[1], text: readText(data, 2) }),
    encode: ({ layout, option, text }) => [layout, option, ...writeText(text)],
  };
}

export const textCodecs: Codecs<TextMessage> = {
  titleText: line(0x23),
  menuText: {
    command: 0x21,
    size: 3,
    decode: (data) => ({ option: data[1], ...readField(data[0], data[2], data) }),
    encode: (message) => writeField(message, message.option),
  },
  fieldText: {
    command: 0xa5,
    size: 3,
    decode: (data) => ({ cursor: data[1], ...readField(data[0], data[2], data) }),
    encode: (message) => writeField(message, message.cursor),
  },
  partText: line(0x24),
  textAcknowledged: opaque(0x22),
};
