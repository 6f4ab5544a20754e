import { crc32 } from 'node:zlib';

import type { AnyStateMachine } from 'xstate';

import manifest from '../../../package.json' with { type: 'json' };
import { isRecord } from '../../../protocols/inspector/tagged-json.js';
import type { Config } from '../../config.js';
import { describeChart } from '../../inspector/pipeline/describe-chart.js';
import type { Header } from './format.js';
import { MIGRATIONS } from './migrations.js';

export const RELEASE = manifest.version;
export const REVISION = MIGRATIONS.length;

/** Changes with a machine's states, transitions, guards, actions and fixed delays; not its wording. */
export function fingerprint(machine: AnyStateMachine): string {
  const chart = JSON.stringify(describeChart(machine), (key, value: unknown) =>
    key === 'description' ? undefined : value,
  );
  return crc32(chart).toString(16).padStart(8, '0');
}

/** Free-form settings can hold a password that no `Secret` guards: a command, a URL, an own actor's input. */
function withoutFreeForm(value: unknown, key = ''): unknown {
  if (key === 'actors') return [];
  if (key.endsWith('command') && Array.isArray(value)) return ['[command]'];
  if (typeof value === 'string') return value.replace(/\/\/[^/]*@/, '//');
  if (Array.isArray(value)) return value.map((item) => withoutFreeForm(item));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, field]) => [name, withoutFreeForm(field, name)]),
  );
}

export function recordableConfig(config: Config): Header['config'] {
  return withoutFreeForm(config) as Header['config'];
}

/** What is being recorded: a system's `machines()` and `ports()`, and the config that it was made from. */
export interface Recorded {
  machines: readonly AnyStateMachine[];
  ports: Header['ports'];
  config: Config;
}

export function headerFor({ machines, ports, config }: Recorded): Header {
  return {
    release: RELEASE,
    revision: REVISION,
    date: new Date().toISOString(),
    origin: 'daemon',
    masked: false,
    config: recordableConfig(config),
    machines: Object.fromEntries(machines.map((machine) => [machine.id, fingerprint(machine)])),
    ports,
  };
}
