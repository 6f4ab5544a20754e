import type { Frame } from '../frame.js';

export interface LogEntry {
  frame: Frame;
  /**
   * As the log gives it: local time like `2011-07-06T23:25:26.203`, a time of day alone, or a
   * number of milliseconds since the logger started.
   */
  time?: string | number;
  /** Since the log's first time. It never goes back, even if the logger's clock did. */
  elapsedMs?: number;
  /** The logger sent this frame itself. */
  own?: true;
}

/** Reads one kind of log, a chunk at a time. */
export interface LogSource {
  /** Bus bytes so far that were in no frame. */
  readonly skippedBytes: number;
  /** Lines that seemed to hold a message, but no checksum. Their bytes are among the skipped. */
  readonly messagesWithoutChecksum?: number;
  push(chunk: Uint8Array): LogEntry[];
  end(): LogEntry[];
}
