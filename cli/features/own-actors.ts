import { accessSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

import type { AnyStateMachine } from 'xstate';

import { settlesWithin } from '../../actors/kernel/clock.js';
import { OWN_SUBSYSTEM } from '../../actors/recording/client/flight-recorder.js';
import { fileFailure } from '../../io/kernel/file-failure.js';
import { notice } from '../../machines/kernel/events.js';
import { Failure, messageOf } from '../../protocols/kernel/failure.js';
import type { Daemon } from '../daemon/daemon.js';

const LOAD_LIMIT_MS = 10_000;

export async function start({ bridge, config, configFolder }: Daemon): Promise<void> {
  for (const { id, module, input } of config.actors) {
    try {
      const loading = loadMachine(resolve(configFolder, module));
      if (!(await settlesWithin(bridge.clock, LOAD_LIMIT_MS, loading)))
        throw new Failure('it never finished loading');
      bridge.add({
        name: OWN_SUBSYSTEM,
        actors: [{ id, machine: await loading, input: input ?? {} }],
      });
    } catch (error) {
      bridge.send(
        notice('error', `Running without the actor "${id}" from ${module}: ${messageOf(error)}`),
      );
    }
  }
}

async function loadMachine(path: string): Promise<AnyStateMachine> {
  try {
    accessSync(path);
  } catch (error) {
    throw fileFailure('read', path, error);
  }
  const exported = ((await import(pathToFileURL(path).href)) as { default?: unknown }).default;
  // A module beside the config has no node_modules, so it is handed XState.
  const machine: unknown =
    typeof exported === 'function'
      ? await (exported as (tools: object) => unknown)({ xstate: installedXState() })
      : exported;
  if (isMachine(machine)) return machine;
  throw new Failure(
    'its default export must be an XState 5 machine, or a function that returns one',
  );
}

/** The whole package: the bundle has only the parts that the daemon uses. */
function installedXState(): unknown {
  return createRequire(import.meta.url)('xstate');
}

function isMachine(value: unknown): value is AnyStateMachine {
  return ['getInitialSnapshot', 'resolveState'].every(
    (method) => typeof Reflect.get(Object(value), method) === 'function',
  );
}
