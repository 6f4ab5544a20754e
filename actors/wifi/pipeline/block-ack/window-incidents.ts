import type { ReleaseCause } from '../../../../machines/wifi/receive-view.js';

/** Of each kind of incident, a link keeps the worst or first so many, and counts the rest. */
const MAX_INCIDENTS = 16;

/** The frames that waited for one hole. */
export interface Stall {
  tid: number;
  awaited: number;
  frames: number;
  firstFrame: number;
  lastFrame: number;
  /** The wait of the first. */
  milliseconds: number;
  releasedBy: ReleaseCause;
  /** The capture shows that the receiver lacked the number. If not, only the sniffer may have. */
  confirmed: boolean;
}

/** Frames in a row whose numbers lie further back than any repeat. */
export interface StrayRun {
  /** Until a window has taken its first frame, it lets earlier numbers go round it. */
  kind: 'dropped' | 'before-start';
  tid: number;
  windowStart: number;
  firstSequence: number;
  frames: number;
  firstFrame: number;
  lastFrame: number;
  since: number;
  milliseconds: number;
}

/** The window followed a leap of the numbers, on the assumption that the capture missed its cause. */
export interface Jump {
  tid: number;
  from: number;
  to: number;
  frame: number;
}

/** The stalls of one kind: how many, and the longest. */
export class StallList {
  count = 0;
  frames = 0;
  timeouts = 0;
  readonly longest: Stall[] = [];

  add(stall: Stall): void {
    this.count++;
    this.frames += stall.frames;
    if (stall.releasedBy === 'timeout') this.timeouts++;
    const place = this.longest.findLastIndex((each) => each.milliseconds >= stall.milliseconds) + 1;
    if (place === MAX_INCIDENTS) return;
    this.longest.splice(place, 0, stall);
    this.longest.splice(MAX_INCIDENTS);
  }
}

/** What went wrong in the reorder windows of one link. */
export class WindowIncidents {
  readonly confirmed = new StallList();
  readonly undecided = new StallList();
  /** Frames that came after their number was given up. */
  readonly late = { frames: 0, firstFrame: 0, lastFrame: 0 };
  readonly strayRuns: StrayRun[] = [];
  readonly jumps: Jump[] = [];

  noteStall(stall: Stall): void {
    (stall.confirmed ? this.confirmed : this.undecided).add(stall);
  }

  noteLate(frame: number): void {
    if (this.late.frames++ === 0) this.late.firstFrame = frame;
    this.late.lastFrame = frame;
  }

  /** Adds a frame to the run under way, or begins one. */
  noteStray(
    running: StrayRun | undefined,
    opening: Pick<StrayRun, 'kind' | 'tid' | 'windowStart' | 'firstSequence'>,
    { number, time }: { number: number; time: number },
  ): StrayRun {
    const run = running ?? {
      ...opening,
      frames: 0,
      firstFrame: number,
      lastFrame: number,
      since: time,
      milliseconds: 0,
    };
    run.frames++;
    run.lastFrame = number;
    run.milliseconds = time - run.since;
    if (!running) {
      const runs = this.strayRuns.sort((one, other) => other.frames - one.frames);
      runs.splice(MAX_INCIDENTS - 1, 1, run);
    }
    return run;
  }

  noteJump(jump: Jump): void {
    if (this.jumps.length < MAX_INCIDENTS) this.jumps.push(jump);
  }
}
