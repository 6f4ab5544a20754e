import type { AnyActor, AnyMachineSnapshot, AnyStateMachine, EventObject } from 'xstate';

import type { StateValue } from '../../protocols/inspector/chart.js';
import type { Cause } from './event-bus.js';
import type { ActorCheckpoint } from './supervised-actor.js';

/**
 * Everything that can make a system act. Its actors are a pure function of these and their times,
 * so a list of them is a complete recording.
 */
export type SystemInput =
  /** From a port or from `send`; `target` sends it to one actor instead of the bus. */
  | { kind: 'event'; event: EventObject; source?: string; target?: string }
  /** A real timer is always a little late, so the moment when it fired is an input too. */
  | { kind: 'timer'; actor: string; eventType: string }
  | { kind: 'crash'; actor: string };

/** An input, and the time of its turn. */
export interface TimedInput {
  time: number;
  input: SystemInput;
}

/** All that is needed to carry on with a system elsewhere. */
export interface SystemCheckpoint {
  time: number;
  /** The names of the subsystems that had been added, in order. */
  subsystems: string[];
  actors: ActorCheckpoint[];
  retained: EventObject[];
  /** For each retained event, the actor that emitted it, since that one is never told it. */
  authors?: (string | null)[];
}

/** An exception that the system has survived. A forced crash is none. */
export interface Fault {
  /** Such as "A listener to music.play", or the id of an actor. */
  culprit: string;
  /** The culprit is an actor, and has crashed. */
  actor?: true;
  error: unknown;
}

/** An actor as it was when asked for. */
export interface ActorInfo {
  id: string;
  /** The id of its machine. */
  machine: string;
  logic: AnyStateMachine;
  parent: string;
  /** Such as `'idle'` or `{ connected: 'started' }`. Null while it waits to be restarted. */
  state: StateValue | null;
  /** Null while it waits to be restarted. `snapshot(id, machine)` gives it with its type. */
  context: Readonly<Record<string, unknown>> | null;
  /** Undefined while it waits to be restarted. */
  ref: AnyActor | undefined;
  /** False for an actor that is only shown here, and that something else drives. */
  supervised: boolean;
  /** A pipeline made it, and it hears only the events that are sent to it by its id. */
  isSpawned?: true;
  crashes: number;
  lastError: string | undefined;
}

/** An actor's start, step, crash or end. */
export type ActorChange = { id: string; time: number } &
  /** Comes before the actor starts, and again at each restart. */
  (
    | { kind: 'created'; ref: AnyActor }
    /** It processed an event, whether or not its state changed. */
    | ({ kind: 'stepped'; snapshot: AnyMachineSnapshot } & Partial<Cause>)
    | { kind: 'crashed'; error: unknown }
    | { kind: 'removed' }
  );
