// Chooses today's subsystems for a recording, whose machines may have changed since.
import { isRecord } from '../../../protocols/inspector/tagged-json.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import { storeSubsystem } from '../../bridge.js';
import type { Config } from '../../config.js';
import type { Subsystem } from '../../kernel/subsystem.js';
import { parseConfig } from '../../parse-config.js';
import { SUBSYSTEMS } from '../../subsystems.generated.js';
import type { Header } from './format.js';
import { fingerprint, RELEASE, REVISION } from './header.js';

export interface Cast {
  subsystems: Subsystem[];
  /** The ids of the machines that are new or whose charts have changed. */
  changed: string[];
  /** Nothing is known to have changed. */
  isSameBuild: boolean;
}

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

/** Whether a user added it. */
export function isOwnSubsystem(name: string): boolean {
  return name !== 'kernel' && !Object.hasOwn(SUBSYSTEMS, name);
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
  const isSameBuild =
    changed.length === 0 && header.release === RELEASE && header.revision === REVISION;
  return { subsystems, changed: [...new Set(changed.map(({ id }) => id))], isSameBuild };
}
