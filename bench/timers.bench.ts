// The cost of one timer operation with 100,000 timers pending, against that with 1,000. Each round
// sets a timer at a random delay, then clears it, or lets the earliest fire; the number stays level.
import { VirtualClock } from '../actors/kernel/virtual-clock.js';
import { seededRandom } from '../protocols/kernel/random.js';
import { alternate, type Comparison, timed } from './harness/benchmark.js';

const OPERATIONS = 100_000;
const SPREAD_MS = 60_000;

function loaded(pending: number) {
  const clock = new VirtualClock();
  const random = seededRandom(1);
  const setOne = () => clock.setTimeout(setOne, random() * SPREAD_MS);
  const handles = Array.from({ length: pending }, setOne);
  return { clock, random, setOne, handles };
}

async function replacing(pending: number): Promise<number> {
  const { clock, random, setOne, handles } = loaded(pending);
  const elapsed = await timed(() => {
    for (let done = 0; done < OPERATIONS; done++) {
      const index = Math.floor(random() * pending);
      clock.clearTimeout(handles[index]);
      handles[index] = setOne();
    }
  });
  return (elapsed * 1000) / OPERATIONS;
}

async function firing(pending: number): Promise<number> {
  const { clock, setOne } = loaded(pending);
  const first = setOne().order;
  const elapsed = await timed(() => clock.advance((SPREAD_MS / pending) * (OPERATIONS / 10)));
  return (elapsed * 1000) / (setOne().order - first);
}

export async function measure(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const [name, run] of [
    ['clear and set', replacing],
    ['fire and set', firing],
  ] as const) {
    const { ours, baseline } = await alternate(11, {
      ours: () => run(100_000),
      baseline: () => run(1_000),
    });
    comparisons.push({
      name: `Timers: ${name}, 100,000 pending`,
      unit: 'µs',
      ours,
      baseline,
      against: '1,000 pending',
      atMost: 3,
    });
  }
  return comparisons;
}
