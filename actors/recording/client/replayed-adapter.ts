import { BYTE_MS } from '../../../machines/ibus/timing.js';
import { busBytesOf } from '../pipeline/echoes.js';
import type { Echo, InputEntry } from '../pipeline/format.js';

/** The transceiver waits no longer for an echo, after the frame's time on the wire. */
const LATEST_ECHO_MS = 100;

/**
 * Makes the I-Bus adapter of a replay echo what the replay writes. A frame takes the place of the
 * recorded echo that is coming, if they are alike, and so keeps its timing. Any other frame comes
 * back at once, and a recorded echo that no frame took is left out. Recorded collisions happen again.
 */
export class ReplayedAdapter {
  #next: InputEntry['nextEcho'];
  /** With no `frame`, it was written before the checkpoint. */
  #taken: { echo: Echo; frame?: Uint8Array } | undefined;
  #begun: Echo | undefined;
  #checkpointTime: number | undefined;

  /** `echoes` may be false until the recording shows an echo, since some adapters give none. */
  constructor(private echoes: boolean) {}

  /** A checkpoint that is taken now could not be resumed from. */
  get isInFrame(): boolean {
    return this.#taken !== undefined;
  }

  /** `checkpointTime` is for a recorded checkpoint, which may have been taken in mid-frame. */
  reset(checkpointTime?: number): void {
    this.#next = this.#taken = this.#begun = undefined;
    this.#checkpointTime = checkpointTime;
  }

  /** To be told of each entry before the time moves on to it. */
  expect({ nextEcho }: InputEntry): void {
    this.#next = nextEcho;
    this.echoes ||= nextEcho !== undefined;
    const resumedAt = this.#checkpointTime;
    if (typeof nextEcho === 'object' && resumedAt !== undefined && isDue(nextEcho, resumedAt))
      this.#taken = { echo: nextEcho };
    this.#checkpointTime = undefined;
  }

  /** Whether the frame must be echoed at once. */
  write(frame: Uint8Array, time: number): boolean {
    this.#taken = undefined;
    if (this.#next === 'collision') return false;
    const echo = this.#next === this.#begun ? undefined : this.#next;
    const isAlike = echo?.head.every((byte, index) => byte === frame[index]) && isDue(echo, time);
    if (echo && isAlike) this.#taken = { echo, frame };
    return this.echoes && !this.#taken;
  }

  /** The entry's input as the replay is to get it, if anything is left of it. */
  read(entry: InputEntry): InputEntry['input'] | undefined {
    const [{ input, echoPart }, recorded] = [entry, busBytesOf(entry)];
    if (!echoPart || !recorded || input.kind !== 'event') return input;
    const { echo, at, from, to } = echoPart;
    const taken = this.#taken?.echo === echo ? this.#taken : undefined;
    this.#begun = echo;
    if (taken && to === lengthOf(echo)) this.#taken = undefined;
    if (taken && !taken.frame) return input;
    const bytes = Uint8Array.from([
      ...recorded.subarray(0, at),
      ...(taken?.frame?.subarray(from, to) ?? []),
      ...recorded.subarray(at + to - from),
    ]);
    const event = { ...input.event, bytes };
    return bytes.length > 0 ? { ...input, event } : undefined;
  }
}

const lengthOf = ({ head }: Echo): number => (head[1] ?? 0) + 2;

function isDue(echo: Echo, writtenAt: number): boolean {
  return echo.time - writtenAt <= lengthOf(echo) * BYTE_MS + LATEST_ECHO_MS;
}
