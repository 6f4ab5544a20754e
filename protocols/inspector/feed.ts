// What the daemon tells the page.
import type { Chart, Move, StateValue } from './chart.js';
import type { EventSchemas } from './event-schema.js';

/** One element of `GET /api/actors`. */
export interface ActorView {
  /** Unique across systems: only the first system's ids have no `system.` before them. */
  id: string;
  machine: string;
  /** The id of the actor that it belongs to. Supervised actors are roots, and have none. */
  parent: string | null;
  /** Null while it waits to be restarted. */
  state: StateValue | null;
  context: unknown;
  system: string;
  subsystem: string;
  crashes: number;
  lastError: string | null;
}

/** The answer to `GET /api/actors/:id/chart`. */
export interface ActorChart {
  chart: Chart;
  /** What may be sent to it from outside. */
  events: EventSchemas;
  /** Why some or all of its events are missing from `events`. */
  restriction: string | null;
}

/** What one actor made of an event. */
export interface Step {
  actor: string;
  move?: Move;
  /** Indexes into its chart's transitions. */
  transitions: number[];
}

/** An event, with who sent it and who heard it. */
export interface Trace {
  id: number;
  /** The id of the trace that led to it. An input from outside has none. */
  cause?: number;
  time: number;
  system: string;
  /** An actor or port; absent for an event from outside. */
  source?: string;
  /** The source is no actor, even if one has its name. */
  byPort?: true;
  event: { type: string } & Record<string, unknown>;
  steps: Step[];
  /** The ports that took it as a command. */
  ports: string[];
}

export interface ReplayPosition {
  /** How many inputs have been applied, of how many. */
  position: number;
  length: number;
  time: number;
  startTime: number;
  endTime: number;
  /** The last seek did not carry on from the position before it. */
  jumped: boolean;
}

export interface Session {
  /** What is being shown, such as `Simulation` or a file's name. */
  title: string;
  /** Whether `GET /api/recording` answers. */
  hasRecorder: boolean;
  /** Whether the owner's routes answer, and whether the owner's page comes first. */
  owner?: 'offered' | 'first';
  replay?: ReplayPosition;
}

/**
 * The body of `POST /api/replay`. `again` also repeats the events that led up to that time. `play`
 * goes forward to a time, but stops at a breakpoint.
 */
export type Seek =
  | { time: number; again?: boolean }
  | { change: 'previous' | 'next'; actor?: string }
  | { step: true }
  | { play: number };

/** An event's type may end in `*`. A state is a dotted path from the root. */
export type Breakpoint = { event: string } | { actor: string; state: string };

export interface Hit {
  breakpoint: Breakpoint;
  time: number;
  /** The id of the trace that reached it, if a page was watching. */
  trace?: number;
}

export interface SimulationState {
  paused: boolean;
  speed: number;
  car: string;
  /** The title of each car, by its name. */
  cars: Record<string, string>;
}

/** Of a simulation or a replay. A real car has none. */
export interface Controls {
  breakpoints: readonly Breakpoint[];
  /** What it has stopped at. */
  hit?: Hit;
  simulation?: SimulationState;
}

/** One message of the WebSocket `/api/feed`. */
export interface Update {
  time: number;
  /** Present when `actors` is complete, and replaces all that the page knew. */
  session?: Session;
  /** Present with `session`, and when they have changed. */
  controls?: Controls;
  actors: ActorView[];
  removed: string[];
  traces: Trace[];
  /** How many traces before these were dropped, because the page or the feed fell behind. */
  lost: number;
}
