// Fits a recording to this release's machines, which may not be the ones that made it.
import { createActor, type Snapshot } from 'xstate';

import { describeMove, type StateValue } from '../../../protocols/inspector/chart.js';
import { isRecord } from '../../../protocols/inspector/tagged-json.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import { storeSubsystem } from '../../bridge.js';
import type { Config } from '../../config.js';
import type { ActorDefinition, Subsystem } from '../../kernel/subsystem.js';
import type { ActorCheckpoint } from '../../kernel/supervised-actor.js';
import type { SystemCheckpoint } from '../../kernel/system-types.js';
import { parseConfig } from '../../parse-config.js';
import { SUBSYSTEMS } from '../../subsystems.js';
import type { Header } from './format.js';
import { fingerprint } from './header.js';

export interface Cast {
  subsystems: Subsystem[];
  /** The ids of the machines that are new or whose charts have changed. */
  changed: string[];
}

/** One that failed to start has neither state nor context. */
type RawSnapshot = Snapshot<unknown> & { value?: StateValue; context?: object };

type Warn = (message: string) => void;

/** Settings that the recording does not know get today's defaults. */
function overlay(defaults: unknown, recorded: unknown): unknown {
  if (!isRecord(defaults) || !isRecord(recorded)) return recorded ?? defaults;
  const merged = Object.entries(recorded).map(([key, value]) => [
    key,
    overlay(defaults[key], value),
  ]);
  return { ...defaults, ...Object.fromEntries(merged) };
}

/** `own` are subsystems that are not the product's, which a recording can only name. */
export function castFor(
  header: Header,
  names: string[],
  own: readonly Subsystem[],
  warn: Warn,
): Cast {
  const defaults = parseConfig({});
  const config = overlay(defaults, header.config) as Config;
  const makers = new Map<string, (config: Config) => Subsystem>([
    ...Object.entries(SUBSYSTEMS),
    ...[storeSubsystem, ...own].map((subsystem) => [subsystem.name, () => subsystem] as const),
  ]);
  const subsystems = [...new Set(names)].flatMap((name) => {
    const make = makers.get(name);
    if (!make) warn(`The subsystem "${name}" is not part of this release; replaying without it`);
    try {
      return make?.(config) ?? [];
    } catch (error) {
      warn(
        `The recorded settings of ${name} no longer fit (${messageOf(error)}); using the defaults`,
      );
      return make?.(defaults) ?? [];
    }
  });
  const machines = subsystems.flatMap(({ actors }) => actors.map(({ machine }) => machine));
  const changed = machines.filter(
    (machine) => header.machines[machine.id] !== fingerprint(machine),
  );
  return { subsystems, changed: [...new Set(changed.map(({ id }) => id))] };
}

/** Leaves out the actors whose snapshots no longer fit, so that they are started afresh. */
export function fitCheckpoint(
  checkpoint: SystemCheckpoint,
  cast: Cast,
  warn: Warn,
): SystemCheckpoint {
  const definitions = cast.subsystems.flatMap(({ actors }) => actors);
  const actors = checkpoint.actors.filter((saved) => {
    const definition = definitions.find(({ id }) => id === saved.definition);
    if (!definition || !saved.snapshot || fits(definition, saved, saved.snapshot)) return true;
    warn(`The recorded state of ${definition.id} no longer fits its machine; it starts afresh`);
    return false;
  });
  return { ...checkpoint, actors };
}

/** Its states are as recorded, with none gone or added, and its context has every field of a new one. */
function fits(
  { machine, input, family }: ActorDefinition,
  { key }: ActorCheckpoint,
  snapshot: Snapshot<unknown>,
): boolean {
  const snapshotFrom = (options: object) =>
    createActor(machine, options).getSnapshot() as RawSnapshot;
  const { status, value = {}, context } = snapshotFrom({ snapshot: { ...snapshot, children: {} } });
  const fresh = snapshotFrom({
    input: family ? { ...(input as object), [family.key]: key } : input,
  });
  return (
    status === 'active' &&
    isRecord(context) &&
    !describeMove((snapshot as RawSnapshot).value ?? {}, value) &&
    Object.keys(fresh.context ?? {}).every((field) => field in context)
  );
}
