import { messageOf, UsageError } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';

export const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;

/** Ends the command with one line that names the cause, after what was already printed. */
export function exitWith(error: unknown): void {
  process.exitCode = error instanceof UsageError ? EXIT_USAGE : EXIT_FAILED;
  if (process.env.DASHBRIDGE_TRACE) console.error(error);
  process.stderr.write(`dashbridge: ${printable(messageOf(error))}\n`, () => {
    process.stdout.write('', () => process.exit());
  });
}

/** Resolves at the first SIGINT or SIGTERM. A second one kills the process, as usual. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
