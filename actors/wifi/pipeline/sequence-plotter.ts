import type { PlotPoint, SequencePlot, WindowStep } from '../../../machines/wifi/receive-view.js';
import { SEQUENCE_SPACE, sequenceDistance } from '../../../protocols/wifi/sequence.js';

export interface PlotLimits {
  maxPoints: number;
  /** Whether frames that came in order are thinned out before the oldest points go. */
  keepsStart: boolean;
}

const HALF_SPACE = SEQUENCE_SPACE / 2;

/** Turns the steps of one reorder window into points of sequence number against time. */
export class SequencePlotter {
  steps = 0;
  #points: PlotPoint[] = [];
  /** Holes and held frames whose end has not come, by their index. */
  readonly #open = new Map<number, PlotPoint>();
  #start: number | undefined;
  #highest = -Infinity;
  #stride = 1;

  constructor(
    private readonly link: string,
    private readonly tid: number,
    private readonly limits: PlotLimits,
  ) {}

  add(step: WindowStep): void {
    const { what, arrived, time } = step;
    const before = this.#start ?? step.start;
    const start = (this.#start = before + offsetOf(before, step.start));
    // The window was opened anew, further back.
    if (start < before) this.#highest = start - 1;
    this.steps++;
    if (arrived !== null) this.#arrive(step, start + offsetOf(start, arrived), start);
    for (const [index, point] of this.#open) {
      if (index >= start && start >= before) continue;
      point.until = time;
      if (point.kind === 'held') point.releasedBy = releaseOf(what);
      this.#open.delete(index);
    }
    if (this.#points.length > this.limits.maxPoints) this.#makeRoom();
  }

  toPlot(): SequencePlot {
    return { link: this.link, tid: this.tid, points: this.#points.map((point) => ({ ...point })) };
  }

  #arrive({ what, time, frame, isRetry }: WindowStep, index: number, start: number): void {
    const put = (kind: PlotPoint['kind'], at = index): PlotPoint => {
      const point: PlotPoint = { kind, time, index: at, frame };
      if (isRetry && at === index) point.isRetry = true;
      this.#points.push(point);
      return point;
    };
    if (what === 'duplicate' || what === 'behind-window') return void put(what);
    const hole = this.#open.get(index);
    if (what === 'missing') {
      if (!hole && index >= start) this.#open.set(index, put('hole'));
      return;
    }
    if (hole) hole.until = time;
    this.#open.delete(index);
    for (let each = Math.max(start, this.#highest + 1); each < index; each++) {
      if (!this.#open.has(each)) this.#open.set(each, put('hole', each));
    }
    this.#highest = Math.max(this.#highest, index);
    if (what === 'held') this.#open.set(index, put('held'));
    else if (hole || isRetry || index % this.#stride === 0)
      put(what === 'unseen' ? 'unseen' : 'passed');
  }

  #makeRoom(): void {
    const { maxPoints, keepsStart } = this.limits;
    const isPlain = ({ kind, isRetry }: PlotPoint): boolean =>
      (kind === 'passed' || kind === 'unseen') && !isRetry;
    if (keepsStart && this.#points.filter(isPlain).length > maxPoints / 4) {
      this.#stride *= 2;
      this.#points = this.#points.filter(
        (point) => !isPlain(point) || point.index % this.#stride === 0,
      );
    }
    this.#points = this.#points.slice(-Math.floor(0.9 * maxPoints));
  }
}

function offsetOf(from: number, sequence: number): number {
  return sequenceDistance(from - HALF_SPACE, sequence) - HALF_SPACE;
}

function releaseOf(what: WindowStep['what']): NonNullable<PlotPoint['releasedBy']> {
  if (what === 'timeout' || what === 'bar' || what === 'ended') return what;
  return what === 'filled' || what === 'unseen' ? 'filled' : 'overrun';
}
