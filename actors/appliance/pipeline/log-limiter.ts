import type { Notice } from '../../../machines/kernel/events.js';

const MAX_LINES_PER_WINDOW = 200;
const LOG_WINDOW_MS = 10 * 60_000;

/** Spares the SD card: within a window, a problem is logged once, and only so many lines in all. */
export class LogLimiter {
  /** Every line that was left out. */
  suppressed = 0;

  readonly #problems = new Set<string>();
  #windowStart = -Infinity;
  #lines = 0;
  #reported = 0;

  /** The lines to write now for this notice: none, itself, or first a count of what was left out. */
  admit(line: Notice, now: number): Notice[] {
    const summary = now - this.#windowStart >= LOG_WINDOW_MS ? this.#startWindow(now) : [];
    const isProblem = line.level === 'warn' || line.level === 'error';
    // Problems have an allowance of their own, so that chatter cannot hide one.
    const isAllowed = isProblem
      ? this.#problems.size < MAX_LINES_PER_WINDOW && !this.#problems.has(line.message)
      : this.#lines++ < MAX_LINES_PER_WINDOW;
    if (!isAllowed) this.suppressed++;
    else if (isProblem) this.#problems.add(line.message);
    return isAllowed ? [...summary, line] : summary;
  }

  #startWindow(now: number): Notice[] {
    const count = this.suppressed - this.#reported;
    this.#windowStart = now;
    this.#lines = 0;
    this.#problems.clear();
    this.#reported = this.suppressed;
    const message = `${count} repeated or excess lines were left out; --log-level debug shows all`;
    return count ? [{ type: 'system.notice', level: 'info', message }] : [];
  }
}
