// Fits a checkpoint to today's machines: what still exists is kept, and the rest gets its default.
import { type AnyActor, type AnyStateNode, createActor, type EventObject } from 'xstate';

import { describeState } from '../../../protocols/inspector/chart.js';
import { isBytes, isRecord } from '../../../protocols/inspector/tagged-json.js';
import { type ActorDefinition, memberKey } from '../../kernel/subsystem.js';
import type { ActorCheckpoint } from '../../kernel/supervised-actor.js';
import type { SystemCheckpoint } from '../../kernel/system-types.js';
import type { Cast } from './cast.js';
import { fitState } from './fit-state.js';
import type { RecordedSnapshot } from './format.js';

type Warn = (message: string) => void;
type Timer = ActorCheckpoint['timers'][number];
type Delay = number | ((args: object) => number);

const AFTER = 'xstate.after.';

export function fitCheckpoint(old: SystemCheckpoint, cast: Cast, warn: Warn): SystemCheckpoint {
  const definitions = cast.subsystems.flatMap(({ actors }) => actors);
  const actors = old.actors.flatMap((saved) => {
    const definition = definitions.find(({ id }) => id === saved.definition);
    if (!definition || !saved.snapshot) return saved;
    try {
      return fitActor(saved, definition, old, cast, warn);
    } catch {
      warn(`The recorded state of ${definition.id} no longer fits its machine; it starts afresh`);
      return [];
    }
  });
  return { ...old, actors };
}

function fitActor(
  saved: ActorCheckpoint,
  definition: ActorDefinition,
  { time, retained }: SystemCheckpoint,
  { changed, isSameBuild }: Cast,
  warn: Warn,
): ActorCheckpoint {
  const { machine, family, input } = definition;
  const old = saved.snapshot as RecordedSnapshot;
  const clock = { now: () => time, setTimeout: () => 0, clearTimeout: () => undefined };

  // The defaults are what a new actor makes of the facts, so a new field knows the ignition's position.
  const isAboutIt = (fact: EventObject): boolean =>
    (memberKey(fact, family?.key) ?? saved.key) === saved.key;
  const fresh = informed(
    createActor(machine, {
      clock,
      input: family ? { ...(input as object), [family.key]: saved.key } : input,
    }),
    isSameBuild || old.context === undefined ? [] : retained.filter(isAboutIt),
  );

  const { value, nodes, lost } = fitState(machine, old.value, fresh.value);
  const context = isSameBuild
    ? { ...(fresh.context as object), ...(old.context as object) }
    : withDefaults(fresh.context, old.context ?? {});
  const snapshot = { ...old, value, context, children: {} };
  const self: AnyActor = createActor(machine, { clock, snapshot });
  if (snapshotOf(self).status !== 'active') throw new Error('XState refuses the snapshot');
  if (lost.length > 0) {
    warn(
      `The recorded state of ${definition.id} (${lost.join(', ')}) no longer exists; it carries on in ${describeState(value)}`,
    );
  }
  if (!changed.includes(machine.id)) return { ...saved, snapshot };

  const dueOf = (delay: string | number): number => {
    const delays = machine.implementations.delays as Record<string, Delay | undefined>;
    const wait = delays[delay] ?? Number(delay);
    const event = { type: 'xstate.init' };
    return time + (typeof wait === 'number' ? wait : wait({ context, event, self }));
  };
  return { ...saved, snapshot, timers: fitTimers(saved.timers, nodes, dueOf) };
}

const snapshotOf = (actor: AnyActor) => actor.getSnapshot() as RecordedSnapshot;

/** The snapshot of an actor that nobody listens to, after the facts that it can take. */
function informed(actor: AnyActor, facts: EventObject[]): RecordedSnapshot {
  let snapshot = snapshotOf(actor);
  if (snapshot.status !== 'active') throw new Error('The machine cannot start');
  if (facts.length === 0) return snapshot;
  actor.subscribe({
    next: (next: RecordedSnapshot) => {
      if (next.status === 'active') snapshot = next;
    },
    error: () => undefined,
  });
  actor.start();
  for (const fact of facts) if (snapshotOf(actor).status === 'active') actor.send(fact);
  actor.stop();
  return snapshot;
}

const kindOf = (value: unknown): string =>
  Array.isArray(value) ? 'array' : isBytes(value) ? 'bytes' : typeof value;

/** Recorded fields stay, at any depth, unless they now hold another kind of value. */
function withDefaults(fresh: unknown, recorded: unknown): unknown {
  const isEmpty = (value: unknown): boolean => value === undefined || value === null;
  if (isEmpty(fresh) || isEmpty(recorded)) return recorded;
  if (kindOf(fresh) !== kindOf(recorded)) return fresh;
  if (!isRecord(fresh) || !isRecord(recorded)) return recorded;
  const kept = Object.entries(recorded).map(([name, field]) => [
    name,
    withDefaults(fresh[name], field),
  ]);
  return { ...fresh, ...Object.fromEntries(kept) };
}

/** Each delay of an active state keeps its recorded time, even if its state has moved, or begins now. */
function fitTimers(
  recorded: Timer[],
  active: AnyStateNode[],
  dueOf: (delay: string | number) => number,
): Timer[] {
  const delays = new Map(
    active.flatMap(({ after }) =>
      after.map(({ eventType, delay }) => [String(eventType), delay] as const),
    ),
  );
  const orphans = recorded.filter(({ event }) => !delays.has(event.type));
  const timers = [...delays].map(([type, delay]): Timer => {
    const name = delay as string | number;
    const old =
      recorded.find(({ event }) => event.type === type) ??
      orphans.find(({ event }) => event.type.startsWith(`${AFTER}${name}.`));
    return { ...old, id: type, event: { type }, due: old?.due ?? dueOf(name) };
  });
  return [...timers, ...orphans.filter(({ event }) => !event.type.startsWith(AFTER))];
}
