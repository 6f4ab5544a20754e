import { Address } from '../../../protocols/ibus/address.js';

/** Long enough for the radio to finish, so that ours is the last word on a single line. */
export const REDRAW_AFTER_MS = 150;

/**
 * Whether the radio has written its own text to a display, or is about to: it does so after each
 * answer from the changer, also where the display is its own and no frame shows it.
 */
export function isRadioWriting(event: { type: string }, display: number): boolean {
  if (!('src' in event && 'dst' in event) || event.src !== Address.RAD) return false;
  return event.dst === (event.type === 'ibus.changerRequest' ? Address.CDC : display);
}
