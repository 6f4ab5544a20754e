/** One of our figures beside a peer's or a baseline's, from the same run. */
export interface Comparison {
  name: string;
  unit: string;
  ours: number;
  baseline: number;
  /** What the baseline is. */
  against: string;
  /** The bound on ours / baseline. Without one the ratio is only reported. */
  atMost?: number;
  atLeast?: number;
}

/** Each `bench/*.bench.ts` file exports one of these. */
export interface Benchmark {
  measure(): Comparison[] | Promise<Comparison[]>;
}

export const CLI = new URL('../../dist/cli/main.js', import.meta.url).pathname;

export function percentile(samples: readonly number[], share: number): number {
  const sorted = samples.toSorted((first, second) => first - second);
  const value = sorted[Math.min(Math.floor(sorted.length * share), sorted.length - 1)];
  if (value === undefined) throw new Error('Nothing was measured');
  return value;
}

export function median(samples: readonly number[]): number {
  return percentile(samples, 0.5);
}

type Sample = () => number | Promise<number>;

/** Takes samples in turns, so that a busy spell hits every side alike, and gives each median. */
export async function alternate<Side extends string>(
  rounds: number,
  sides: Record<Side, Sample>,
): Promise<Record<Side, number>> {
  const runs = Object.entries<Sample>(sides).map(([side, sample]) => ({
    side,
    sample,
    samples: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { sample, samples } of runs) samples.push(await sample());
  }
  return Object.fromEntries(runs.map(({ side, samples }) => [side, median(samples)])) as Record<
    Side,
    number
  >;
}

/** How many milliseconds the work takes. */
export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
