import { realClock } from '../../io/kernel/real-clock.js';
import { printable } from '../../protocols/kernel/printable.js';

const REDRAW_MS = 200;
const ERASE_LINE = '\r\x1b[K';

/** One line on standard error that rewrites itself. Quick work, and work in a pipe, show nothing. */
export class ProgressLine {
  #drawnAt = realClock().now();
  #visible = false;

  /** `describe` is called only when the line is due to be redrawn. */
  update(describe: () => string): void {
    if (!process.stderr.isTTY || realClock().now() - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = realClock().now();
    this.#visible = true;
    process.stderr.write(
      ERASE_LINE + printable(describe()).slice(0, (process.stderr.columns || 80) - 1),
    );
  }

  clear(): void {
    if (this.#visible) process.stderr.write(ERASE_LINE);
    this.#visible = false;
  }
}
