import { Address } from '../../../protocols/ibus/address.js';
import type { Route } from '../../../protocols/ibus/codec.js';

/** Long enough for the radio to finish, so that a single line ends up with our text. */
export const REDRAW_AFTER_MS = 150;

/** Some radios address their display, and some all displays at once. */
export function isFromRadioTo(display: number, { src, dst }: Route): boolean {
  return src === Address.RAD && (dst === display || dst === Address.ANZV || dst === Address.LOC);
}

/**
 * Whether the radio has written its own text to a display, or is about to: it does so after each
 * answer from the changer, also where the display is its own and no frame shows it.
 */
export function isRadioWriting(event: { type: string } & Route, display: number): boolean {
  return event.type === 'ibus.changerRequest'
    ? event.src === Address.RAD && event.dst === Address.CDC
    : isFromRadioTo(display, event);
}
