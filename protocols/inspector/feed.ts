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
  replay?: ReplayPosition;
}

/** The body of `POST /api/replay`. `again` also repeats the events that led up to that time. */
export type Seek =
  { time: number; again?: boolean } | { change: 'previous' | 'next'; actor?: string };

/** One message of the WebSocket `/api/feed`. */
export interface Update {
  time: number;
  /** Present when `actors` is complete, and replaces all that the page knew. */
  session?: Session;
  actors: ActorView[];
  removed: string[];
  traces: Trace[];
  /** How many traces before these were dropped, because the page or the feed fell behind. */
  lost: number;
}
