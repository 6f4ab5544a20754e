// The cost of one timer operation on a clock with 100,000 timers pending, against that on 100 clocks
// with 1,000 each. Both sides hold as many timers, so the processor's caches and the garbage collector
// weigh on them alike, and the ratio shows how the queue scales. Each round sets a timer at a random
// delay, then clears it, or lets the earliest fire. Other work only ever adds time, so the fastest of
// 15 samples counts.
import { VirtualClock } from '../actors/kernel/virtual-clock.js';
import { seededRandom } from '../protocols/kernel/random.js';
import { type Comparison, timed } from './harness/benchmark.js';

const TIMERS = 100_000;
const SPREAD_MS = 60_000;
const SAMPLES = 15;

function loaded(clockCount: number) {
  const random = seededRandom(1);
  const clocks = Array.from({ length: clockCount }, () => new VirtualClock());
  let timersSet = 0;
  const timers = clocks.flatMap((clock) => {
    const set = () => (timersSet++, clock.setTimeout(set, random() * SPREAD_MS));
    return Array.from({ length: TIMERS / clockCount }, () => ({ clock, set, handle: set() }));
  });
  return { random, clocks, timers, timersSetSince: () => timersSet - TIMERS };
}

async function replacing(clockCount: number): Promise<number> {
  const { random, timers } = loaded(clockCount);
  const elapsed = await timed(() => {
    for (let done = 0; done < 2 * TIMERS; done++) {
      const timer = timers[Math.floor(random() * TIMERS)];
      timer?.clock.clearTimeout(timer.handle);
      if (timer) timer.handle = timer.set();
    }
  });
  return (elapsed * 1000) / (2 * TIMERS);
}

async function firing(clockCount: number): Promise<number> {
  const { clocks, timersSetSince } = loaded(clockCount);
  const elapsed = await timed(() => clocks.forEach((clock) => clock.advance(SPREAD_MS / 10)));
  return (elapsed * 1000) / timersSetSince();
}

export async function measure(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const [name, run] of [
    ['clear and set', replacing],
    ['fire and set', firing],
  ] as const) {
    let [ours, baseline] = [Infinity, Infinity];
    for (let sample = 0; sample < SAMPLES; sample++) {
      ours = Math.min(ours, await run(1));
      baseline = Math.min(baseline, await run(100));
    }
    comparisons.push({
      name: `Timers: ${name}, 100,000 pending`,
      unit: 'µs',
      ours,
      baseline,
      against: '100 clocks with 1,000 each',
      atMost: 3,
    });
  }
  return comparisons;
}
