import type { ReplayPosition, Seek } from '../../../protocols/inspector/feed.js';
import type { Bridge } from '../../bridge.js';
import type { SystemCheckpoint } from '../../kernel/system-types.js';
import { type Recording, timeOf } from './format.js';
import { Replayer, type ReplayOptions } from '../client/replayer.js';

/** A seek replays at most this many entries unseen. */
const KEYFRAME_EVERY = 500;
/** After a jump, this many entries before the target are replayed in sight, to fill the timeline. */
const LEAD_IN = 100;

interface Stop {
  /** How many entries have been applied. */
  position: number;
  time: number;
}

/** Moves back and forth through a recording, from checkpoints that it takes on one first pass. */
export class Scrubber {
  readonly #replayer: Replayer;
  readonly #keyframes: (Stop & { checkpoint: SystemCheckpoint })[] = [];
  /** Just after each change of state, in order. */
  readonly #changes: (Stop & { actor: string })[] = [];
  readonly #startTime: number;
  readonly #endTime: number;
  #position = 0;
  #jumped = false;

  constructor(
    private readonly recording: Recording,
    options: ReplayOptions,
  ) {
    const replayer = (this.#replayer = new Replayer(recording.header, options));
    let applying = { position: 0, time: 0 };
    const noting = replayer.happenings.subscribe((happening) => {
      if (happening.kind !== 'transition') return;
      const { time, actor } = happening;
      // A timer that fires by itself does so before the entry that is being applied.
      this.#changes.push({
        position: applying.position - (time < applying.time ? 1 : 0),
        time,
        actor,
      });
    });
    for (const entry of recording.entries) {
      applying = { position: ++this.#position, time: timeOf(entry) };
      replayer.apply(entry);
      const sinceKeyframe = this.#position - (this.#keyframes.at(-1)?.position ?? 0);
      if ('checkpoint' in entry || (sinceKeyframe >= KEYFRAME_EVERY && !replayer.isInFrame)) {
        this.#keyframes.push({ ...applying, checkpoint: replayer.bridge.checkpoint() });
      }
    }
    replayer.advanceTo(replayer.time + replayer.tailMs);
    noting.unsubscribe();
    this.#startTime = this.#keyframes[0]?.time ?? 0;
    this.#endTime = replayer.time;
  }

  get bridge(): Bridge {
    return this.#replayer.bridge;
  }

  get where(): ReplayPosition {
    return {
      position: this.#position - 1,
      length: this.recording.entries.length - 1,
      time: this.#replayer.time,
      startTime: this.#startTime,
      endTime: this.#endTime,
      jumped: this.#jumped,
    };
  }

  /** The time of the next input, or of the end. */
  get nextTime(): number {
    const next = this.recording.entries[this.#position];
    return next ? timeOf(next) : this.#endTime;
  }

  /** `show` is called with each bridge that takes the place of the last, before it runs on. */
  seek(seek: Exclude<Seek, { play: number }>, show: (bridge: Bridge) => void): void {
    const target = this.#stopFor(seek);
    const isNear = !this.#isAfter(target) && target.position - this.#position <= KEYFRAME_EVERY;
    this.#jumped = !isNear || ('again' in seek && seek.again === true);
    if (this.#jumped) {
      const leadIn = Math.max(target.position - LEAD_IN, 1);
      const keyframe = this.#keyframes.findLast(({ position }) => position <= leadIn);
      if (!keyframe) return;
      this.#replayer.restore(keyframe.checkpoint);
      this.#position = keyframe.position;
      this.#runTo(leadIn);
      show(this.bridge);
    }
    this.#runTo(target.position, show);
    this.#replayer.advanceTo(target.time);
  }

  #runTo(position: number, show?: (bridge: Bridge) => void): void {
    for (const entry of this.recording.entries.slice(this.#position, position)) {
      this.#replayer.apply(entry);
      if ('checkpoint' in entry) show?.(this.bridge);
    }
    this.#position = position;
  }

  #stopFor(seek: Exclude<Seek, { play: number }>): Stop {
    if ('step' in seek)
      return {
        position: Math.min(this.#position + 1, this.recording.entries.length),
        time: this.nextTime,
      };
    if ('time' in seek) {
      const time = Math.min(Math.max(seek.time, this.#startTime), this.#endTime);
      return {
        time,
        position: this.recording.entries.findLastIndex((entry) => timeOf(entry) <= time) + 1,
      };
    }
    const changes = this.#changes.filter(({ actor }) => actor === (seek.actor ?? actor));
    if (seek.change === 'previous') {
      return (
        changes.findLast((stop) => this.#isAfter(stop)) ?? {
          position: 1,
          time: this.#startTime,
        }
      );
    }
    const isAhead = ({ position, time }: Stop): boolean =>
      position > this.#position || time > this.#replayer.time;
    return changes.find(isAhead) ?? this.#stopFor({ time: this.#endTime });
  }

  #isAfter({ position, time }: Stop): boolean {
    return this.#position > position || this.#replayer.time > time;
  }
}
