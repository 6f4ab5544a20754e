import { Subject } from 'rxjs';

import type { Clock } from '../../actors/kernel/clock.js';
import type { CommandEnded, CommandPort } from '../../machines/kernel/command-port.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { messageOf } from '../../protocols/kernel/failure.js';

const COMMAND_LIMIT_MS = 10_000;

/** Runs configured programs, with no shell. `commands` is keyed by config key, which errors quote. */
export function commandPort(
  clock: Clock,
  commands: Record<string, readonly string[] | undefined>,
): CommandPort {
  const events = new Subject<CommandEnded | Notice>();
  // A set, so that it is bounded: asking again only moves a name to the end, and the last request wins.
  const waiting = new Set<string>();
  let working: Promise<void> | undefined;

  async function work(): Promise<void> {
    for (const name of waiting) {
      waiting.delete(name);
      const fault = await run(clock, commands[name] ?? []).catch(messageOf);
      if (fault) events.next(notice('error', `${name} failed: ${fault}`));
      events.next({ type: 'command.ended', name, ok: !fault });
    }
    working = undefined;
  }

  return {
    events,
    commands: {
      'command.run': ({ name }) => {
        if (!Object.hasOwn(commands, name) || !commands[name]) return;
        waiting.delete(name);
        waiting.add(name);
        working ??= work();
      },
    },
    close: () => working,
  };
}

/** Resolves to what went wrong, if anything. */
async function run(
  clock: Clock,
  [program = '', ...words]: readonly string[],
): Promise<string | undefined> {
  const { startProgram } = await import('./program.js');
  const limit = { clock, milliseconds: COMMAND_LIMIT_MS };
  const { status, wasStopped, summary } = await startProgram(program, words, { limit }).exit;
  if (wasStopped) return `${program} was stopped after ${COMMAND_LIMIT_MS / 1000} s`;
  return status === 0 ? undefined : summary;
}
