import type { Box, Line } from '../../protocols/inspector/diagram.js';

export interface Point {
  x: number;
  y: number;
}
export interface Size {
  width: number;
  height: number;
}
export type Rect = Point & Size;
export type PlacedLine = Point & { line: Line };

/** As in chart.css and map.css. */
export const FONTS = { title: '600 14px Inter', chip: '600 13px Inter', line: '500 12px Inter' };
export const METRICS = { title: 32, line: 15, inset: 11, labelInset: 4, indent: 8, columnGap: 18 };
const NARROWEST_TITLE = 36;

const ruler = document.createElement('canvas').getContext('2d');

export async function loadFonts(): Promise<void> {
  await Promise.allSettled(Object.values(FONTS).map((font) => document.fonts.load(font)));
}

export function widthOf(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = font;
  return Math.ceil(ruler.measureText(text).width);
}

/** The text, cut short with an ellipsis if it is wider than the room. */
export function fitted(text: string, font: string, room: number): string {
  if (widthOf(text, font) <= room) return text;
  // No letter is narrower than two pixels.
  let kept = text.slice(0, room / 2);
  while (kept && widthOf(`${kept}…`, font) > room) kept = kept.slice(0, -1);
  return `${kept.replace(/[, ]+$/, '')}…`;
}

/** Sets lines in columns of about the given length. A line stays with the one that it goes on from. */
export function setLines(
  lines: Line[],
  origin: Point,
  rows = Infinity,
): Size & { placed: PlacedLine[] } {
  const placed: PlacedLine[] = [];
  let [left, row, width, height] = [0, 0, 0, 0];
  for (const line of lines) {
    if (row >= rows && !line.indented) [left, row] = [width + METRICS.columnGap, 0];
    const x = left + (line.indented ? METRICS.indent : 0);
    placed.push({ line, x: origin.x + x, y: origin.y + row * METRICS.line });
    width = Math.max(width, x + widthOf(line.text, FONTS.line));
    height = Math.max(height, ++row * METRICS.line);
  }
  return { placed, width, height };
}

/** A box's title and lines, in as few rows as fit the width that its contents need anyway. */
export function headOf({ title, lines }: Box, contentWidth = 0): Size & { placed: PlacedLine[] } {
  const origin = { x: METRICS.inset, y: METRICS.title - 4 };
  const settings = lines.map((_line, index) => setLines(lines, origin, index + 1));
  const { placed, width, height } =
    settings.find((setting) => setting.width + 2 * METRICS.inset <= contentWidth) ??
    setLines(lines, origin);
  return {
    placed,
    width: Math.max(widthOf(title, FONTS.title), width, NARROWEST_TITLE) + 2 * METRICS.inset,
    height: METRICS.title + (height > 0 ? height + 4 : 0),
  };
}
