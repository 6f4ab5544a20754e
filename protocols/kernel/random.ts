/** One step of a seeded generator: a value in [0, 1), and the seed for the next step. */
export function nextRandom(seed: number): { value: number; seed: number } {
  // A Weyl sequence through MurmurHash3's finaliser, so that neighbouring seeds look unrelated.
  const next = (seed + 0x9e3779b9) >>> 0;
  let mixed = Math.imul(next ^ (next >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return { value: ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32, seed: next };
}

/** The same sequence as a function, for code that keeps no machine context. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    const step = nextRandom(state);
    state = step.seed;
    return step.value;
  };
}
