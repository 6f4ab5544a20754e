/** A start bit, 8 data bits, parity and a stop bit at 9600 baud. */
export const BYTE_MS = 11 / 9.6;
/** The silence that a sender waits for. */
export const IDLE_GAP_MS = 8;
/** Between two frames of the bridge, so that other modules get their turn. */
export const OWN_GAP_MS = 10;
