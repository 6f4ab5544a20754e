import type { Rect, Size } from './measure.js';

export interface Camera {
  x: number;
  y: number;
  scale: number;
}

/** At `legible`, the smallest letters are about nine pixels high. */
export const SCALE = { least: 0.1, legible: 0.75, mostWhenFitted: 1.15, most: 4, step: 1.25 };
const MARGIN = 16;

/** Shows all of the content. */
export function fittedCamera(content: Size, room: Size): Camera {
  const fits = Math.min(
    (room.width - 2 * MARGIN) / content.width,
    (room.height - 2 * MARGIN) / content.height,
  );
  const scale = Math.min(Math.max(fits, SCALE.least), SCALE.mostWhenFitted);
  return {
    x: (room.width - content.width * scale) / 2,
    y: (room.height - content.height * scale) / 2,
    scale,
  };
}

/** Shows all of the content if that can be read, and otherwise the part around the focus. */
export function legibleCamera(
  content: Size,
  room: Size,
  focus: Rect | undefined,
  leastWhole = SCALE.legible,
): Camera {
  const whole = fittedCamera(content, room);
  const scale = SCALE.legible;
  if (whole.scale >= leastWhole) return whole;
  const offset = (start: number, size: number, length: number, space: number): number => {
    // Of a focus too large to show, the start.
    const middle = start + Math.min(size, (space - 2 * MARGIN) / scale) / 2;
    const spare = space - length * scale;
    if (spare >= 0) return spare / 2;
    return Math.min(Math.max(space / 2 - middle * scale, spare - MARGIN), MARGIN);
  };
  const { x = 0, y = 0, width = 0, height = 0 } = focus ?? {};
  return {
    x: offset(x, width, content.width, room.width),
    y: offset(y, height, content.height, room.height),
    scale,
  };
}
