import { seededRandom } from '../../protocols/kernel/random.js';

/** Every choice of one run, from its seed. */
export function randomChoices(seed: number) {
  const random = seededRandom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  return {
    below,
    chance: (share: number): boolean => random() < share,
    pick: <const Item>(items: readonly Item[]): Item => items[below(items.length)] as Item,
    /** As likely to be near the short end as near the long one: both races and long waits come up. */
    span: (shortest: number, longest: number): number =>
      Math.round(shortest * (longest / shortest) ** random()),
  };
}

export type RandomChoices = ReturnType<typeof randomChoices>;
