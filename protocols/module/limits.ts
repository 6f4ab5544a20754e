/** In either direction, without its line end. */
export const MAX_LINE_BYTES = 2_048;
/** Of one data phase. */
export const MAX_DATA_BYTES = 65_536;
export const MAX_BODY_BYTES = 4 * 1024 * 1024;
export const BODY_PIECE_BYTES = 1_024;
export const MAX_REPLY_LINES = 256;
export const MAX_SCAN_RESULTS = 48;
export const MAX_OTA_PACKET_BYTES = 1_024;
export const MAX_CUSTOM_BYTES = 1_024;
/** A shorter hotspot password makes the module offer an open network. */
export const SHORTEST_HOTSPOT_PASSWORD = 8;
/** The module's wait for a data phase, and for the host to fetch what it received. */
export const DATA_PATIENCE_MS = 5_000;
