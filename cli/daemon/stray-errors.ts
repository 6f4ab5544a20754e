import type { Bridge } from '../../actors/bridge.js';
import { notice } from '../../machines/kernel/events.js';
import { Failure, messageOf } from '../../protocols/kernel/failure.js';
import { exitWith } from '../terminal/exit.js';

const MAX_STRAY_ERRORS_PER_MINUTE = 20;

/**
 * An exception outside any actor, as in a port's callback, has harmed no machine, and must not cost
 * the radio its answers. Only a stream of them ends the daemon, for systemd to start it afresh.
 * Returns the function that undoes this.
 */
export function surviveStrayErrors(bridge: Bridge): () => void {
  let recent: number[] = [];
  const survive = (error: Error): void => {
    const now = bridge.clock.now();
    recent = [...recent.filter((time) => time > now - 60_000), now];
    if (recent.length > MAX_STRAY_ERRORS_PER_MINUTE) {
      return exitWith(
        new Failure(`Too many unexpected errors, the last: ${messageOf(error)}`, { cause: error }),
      );
    }
    if (process.env.DASHBRIDGE_TRACE) console.error(error);
    bridge.send(notice('error', `Carrying on after an unexpected error: ${messageOf(error)}`));
  };
  process.off('uncaughtException', exitWith).on('uncaughtException', survive);
  return () => process.off('uncaughtException', survive).on('uncaughtException', exitWith);
}
