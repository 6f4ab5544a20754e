import type { EventObject } from 'xstate';

import { activeLeaves, type StateValue } from '../../../protocols/inspector/chart.js';
import { isRecord } from '../../../protocols/inspector/tagged-json.js';
import type { ActorCheckpoint } from '../../kernel/supervised-actor.js';
import type { SystemCheckpoint } from '../../kernel/system-types.js';
import type { Entry, RecordedSnapshot } from './format.js';

type Fields = Record<string, unknown>;

interface ActorMigration {
  /** The id of an actor, or of a family. */
  actor: string;
  /** Old dotted paths, and the state that takes the place of each and of all inside it. */
  states?: Record<string, string>;
  context?: (old: Fields, oldState: StateValue) => Fields;
}

interface EventMigration {
  /** Applies to inputs, retained events and events held for a crashed actor. */
  event: string;
  to: (old: EventObject & Fields) => EventObject & Fields;
}

interface CheckpointMigration {
  /** For what concerns more than one actor: subsystems, renamed actors, new retained events. */
  checkpoint: (old: SystemCheckpoint) => SystemCheckpoint;
}

export type Migration = ActorMigration | EventMigration | CheckpointMigration;

export function migrate(entry: Entry, migrations: readonly Migration[]): Entry {
  if ('checkpoint' in entry)
    return { checkpoint: migrations.reduce(migrateCheckpoint, entry.checkpoint) };
  const { input } = entry;
  if (input.kind !== 'event') return entry;
  return { ...entry, input: { ...input, event: migrations.reduce(migrateEvent, input.event) } };
}

function migrateEvent(event: EventObject, migration: Migration): EventObject {
  return 'event' in migration && migration.event === event.type
    ? migration.to({ ...event })
    : event;
}

function migrateCheckpoint(old: SystemCheckpoint, migration: Migration): SystemCheckpoint {
  if ('checkpoint' in migration) return migration.checkpoint(old);
  return {
    ...old,
    retained: old.retained.map((event) => migrateEvent(event, migration)),
    actors: old.actors.map((saved) => ({
      ...('actor' in migration ? migrateActor(saved, migration) : saved),
      held: saved.held.map((held) => ({ ...held, event: migrateEvent(held.event, migration) })),
    })),
  };
}

function migrateActor(saved: ActorCheckpoint, migration: ActorMigration): ActorCheckpoint {
  const old = saved.snapshot as RecordedSnapshot | undefined;
  if (saved.definition !== migration.actor || !old) return saved;
  const renames = Object.entries(migration.states ?? {});
  const leaves = activeLeaves(old.value).map(
    (leaf) => renames.find(([path]) => `${leaf}.`.startsWith(`${path}.`))?.[1] ?? leaf,
  );
  const snapshot: RecordedSnapshot = {
    ...old,
    value: valueOf(leaves.map((leaf) => leaf.split('.'))),
    context: isRecord(old.context)
      ? (migration.context?.(old.context, old.value) ?? old.context)
      : undefined,
  };
  return { ...saved, snapshot };
}

function valueOf(paths: string[][]): StateValue {
  const keys = new Set(paths.flatMap(([key]) => key ?? []));
  const below = (key: string): string[][] =>
    paths.filter(([first]) => first === key).map((path) => path.slice(1));
  return Object.fromEntries([...keys].map((key) => [key, valueOf(below(key))]));
}
