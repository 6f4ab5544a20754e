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

/** One wish often arrives twice: npm passes on a Ctrl-C that the terminal has already delivered. */
const SAME_SIGNAL_SECONDS = 1;

let interruption: Promise<void> | undefined;

/** Resolves at the first SIGINT, SIGTERM or SIGHUP. A later one kills the process, as usual. */
export function interrupted(): Promise<void> {
  return (interruption ??= new Promise((resolve) => {
    // Not on the timer service, which is loaded only after this must be listening.
    let firstAt: number | undefined;
    const heed = (signal: NodeJS.Signals): void => {
      firstAt ??= process.uptime();
      if (process.uptime() - firstAt < SAME_SIGNAL_SECONDS) return resolve();
      process.off(signal, heed).kill(process.pid, signal);
    };
    process.on('SIGINT', heed).on('SIGTERM', heed).on('SIGHUP', heed);
  }));
}
