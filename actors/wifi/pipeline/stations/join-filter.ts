import { Flag, type MacHeader } from '../../../../protocols/wifi/mac-header.js';
import { isAssociationResponse } from '../../../../protocols/wifi/management.js';

/** No sender repeats a frame for longer, but one that has restarted uses its numbers again. */
const LONGEST_RETRY_MS = 5_000;

/**
 * A late retry of a frame that begins or ends an association would undo what has happened since, and
 * by then other frames have pushed its number out of the duplicate filter.
 */
export class JoinFilter {
  /** Whether a request to join is the latest news of the link. */
  awaitsResponse = true;
  /** By frame type. */
  readonly #latest = new Map<number, { sequenceControl: number; time: number }>();

  /** Also remembers the frame. */
  isLateRetry(header: MacHeader, time: number): boolean {
    const { type, sequenceControl } = header;
    const latest = this.#latest.get(type);
    this.#latest.set(type, { sequenceControl, time });
    if (!header.has(Flag.retry)) return false;
    // The capture may lack the first copy, yet show that the link has gone on from it.
    if (isAssociationResponse(type) && !this.awaitsResponse) return true;
    return latest?.sequenceControl === sequenceControl && time - latest.time < LONGEST_RETRY_MS;
  }
}
