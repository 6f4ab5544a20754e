import type { Received } from '../../machines/ibus/events.js';

export const HEADER = 0x62;
export const STATIC_LINES = 0x63;
const NEXT_FIELD = '\x06';

export type TextWrite = Received<'titleText' | 'menuText' | 'fieldText'>;

/** Texts by field number. */
export type Fields = Record<number, string>;

/** The radio's part of a board monitor: a header over a list, a menu or static lines. */
export interface RadioScreen {
  /** Field 0 is the title. */
  header: Fields;
  layout: number | null;
  body: Fields;
  /** What has been written to each layout, drawn or not. */
  buffers: Record<number, Fields>;
}

export const BLANK_SCREEN: RadioScreen = { header: {}, layout: null, body: {}, buffers: {} };

export const isDraw = (write: TextWrite): boolean =>
  write.type === 'ibus.fieldText' && write.field === 0 && write.text === '';

export const drawsBody = (write: TextWrite): boolean =>
  write.type !== 'ibus.titleText' && write.layout !== HEADER && !write.flags.includes('buffer');

/** The screen after one text frame. */
export function written(screen: RadioScreen, write: TextWrite): RadioScreen {
  if (write.type === 'ibus.titleText') {
    const header = { ...screen.buffers[HEADER], 0: write.text };
    return { ...screen, header, buffers: { ...screen.buffers, [HEADER]: header } };
  }
  const { layout, field, flags, text } = write;
  const fields = flags.includes('clear') ? {} : { ...screen.buffers[layout] };
  const column = write.type === 'ibus.fieldText' && layout === STATIC_LINES ? write.cursor - 1 : 0;
  if (!isDraw(write)) {
    text.split(NEXT_FIELD).forEach((piece, index) => {
      const old = layout === STATIC_LINES ? (fields[field + index] ?? '') : '';
      fields[field + index] =
        old.slice(0, column).padEnd(column) + piece + old.slice(column + piece.length);
    });
  }
  const buffered = { ...screen, buffers: { ...screen.buffers, [layout]: fields } };
  if (flags.includes('buffer')) return buffered;
  return layout === HEADER
    ? { ...buffered, header: fields }
    : { ...buffered, layout, body: fields };
}
