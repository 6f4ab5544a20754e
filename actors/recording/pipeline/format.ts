// The recording format, as docs/recordings.md describes it: JSON Lines, a header, then entries.
import type { Snapshot } from 'xstate';

import type { StateValue } from '../../../protocols/inspector/chart.js';
import { type Json, toExactJson } from '../../../protocols/inspector/tagged-json.js';
import type { SystemCheckpoint, TimedInput } from '../../kernel/system-types.js';

export const FORMAT = 'dashbridge-recording';
/** Raise it only for a change that older readers would misread, and keep reading every older one. */
export const VERSION = 1;

export interface Header {
  /** Of dashbridge. */
  release: string;
  /** Of the shapes of events, states and contexts: how many lists of migrations it does not need. */
  revision: number;
  /** When it was saved, by a clock that may be wrong. */
  date: string;
  /** A bus log has no timer inputs, and no answers from the adapter. */
  origin: 'daemon' | 'bus-log';
  masked: boolean;
  config: Record<string, unknown>;
  /** The fingerprint of each machine, by its id. */
  machines: Record<string, string>;
  /** The types of the commands that each port took. */
  ports: Record<string, string[]>;
}

export type RecordedSnapshot = Snapshot<unknown> & { value: StateValue; context?: unknown };

/** A frame of the bridge that came back from the bus, by its first bytes and the time of its last. */
export interface Echo {
  head: number[];
  time: number;
}

/** The fields beside the input are found by the reader, and not saved. */
export interface InputEntry extends TimedInput {
  /** The echo that is under way or soon to come. */
  nextEcho?: Echo | 'collision';
  /** This read holds the bytes `from` up to `to` of an echo, beginning `at` its own. */
  echoPart?: { echo: Echo; at: number; from: number; to: number };
}

/** The first entry is a checkpoint. A later one means that inputs are missing before it. */
export type Entry = { checkpoint: SystemCheckpoint } | InputEntry;

export interface Recording {
  header: Header;
  entries: Entry[];
}

export function timeOf(entry: Entry): number {
  return 'checkpoint' in entry ? entry.checkpoint.time : entry.time;
}

const line = (json: Json): string => `${JSON.stringify(json)}\n`;

export function headerLine(header: Header): string {
  return line(toExactJson({ format: FORMAT, version: VERSION, ...header }));
}

export function entryLine(entry: Entry): string {
  if ('checkpoint' in entry) return line(toExactJson(entry));
  const given = Object.entries<unknown>(entry.input).filter(([, value]) => value !== undefined);
  return line(toExactJson({ time: entry.time, ...Object.fromEntries(given) }));
}

export function* recordingLines(header: Header, entries: Iterable<Entry>): Generator<string> {
  yield headerLine(header);
  for (const entry of entries) yield entryLine(entry);
}
