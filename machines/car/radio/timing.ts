/** A seek whose end was lost stops by itself. */
export const SEEK_LIMIT_MS = 60_000;
/** A title that the radio writes this soon after a request only shows the changer's answer. */
export const TITLE_DUE_MS = 1_500;
/** A radio that is awake asks after its changer every 7 to 20 s. */
export const RADIO_SILENT_MS = 60_000;
