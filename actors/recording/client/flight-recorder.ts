import type { Subscription } from 'rxjs';

import type { ActorSystem } from '../../kernel/actor-system.js';
import type { TimedInput } from '../../kernel/system-types.js';
import type { Entry } from '../pipeline/format.js';

/** The ring forgets one of these at a time, since a recording must begin at a checkpoint. */
const SEGMENTS = 4;
/** An input counts once more for each such amount of text or bytes in it. */
const BYTES_PER_INPUT = 256;

export type Recordable = Pick<ActorSystem, 'inputs' | 'checkpoint'>;

/** The subsystem of the actors that a config names. */
export const OWN_SUBSYSTEM = 'own';

/** A user's own context may hold anything: a password, a socket, a cycle. */
export function withoutOwnContexts(
  system: Recordable,
  isOwn = (subsystem: string): boolean => subsystem === OWN_SUBSYSTEM,
): Recordable {
  return { inputs: system.inputs, checkpoint: () => system.checkpoint(isOwn) };
}

export function weightOf({ input }: TimedInput): number {
  return input.kind === 'event' ? 1 + Math.floor(sizeOf(input.event, 3) / BYTES_PER_INPUT) : 1;
}

function sizeOf(value: unknown, depth: number): number {
  if (typeof value === 'string') return value.length;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  let size = 8;
  if (typeof value !== 'object' || value === null || depth === 0) return size;
  for (const field of Object.values(value)) size += sizeOf(field, depth - 1);
  return size;
}

/** Keeps a system's latest inputs in a ring, by reference: nothing is serialised until it is saved. */
export class FlightRecorder {
  readonly #segments: Entry[][] = [];
  readonly #subscription: Subscription;
  #room = 0;

  /** `failed` is told if a checkpoint cannot be taken, which ends the recording. */
  constructor(
    private readonly system: Recordable,
    private readonly capacity: number,
    private readonly failed?: (error: unknown) => void,
  ) {
    this.#subscription = system.inputs.subscribe((input) => {
      if (this.#room <= 0) this.#beginSegment();
      this.#segments.at(-1)?.push(input);
      this.#room -= weightOf(input);
    });
    this.#beginSegment();
  }

  /** A checkpoint, and every input since. */
  entries(): Entry[] {
    return this.#segments.flatMap((segment, index) => (index === 0 ? segment : segment.slice(1)));
  }

  stop(): void {
    this.#subscription.unsubscribe();
  }

  #beginSegment(): void {
    try {
      if (this.#segments.push([{ checkpoint: this.system.checkpoint() }]) > SEGMENTS)
        this.#segments.shift();
      this.#room = this.capacity / SEGMENTS;
    } catch (error) {
      this.stop();
      this.failed?.(error);
    }
  }
}
