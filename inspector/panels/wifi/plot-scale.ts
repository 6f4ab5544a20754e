export type Range = [from: number, to: number];

export function scaleOf([from, to]: Range, [start, end]: Range): (value: number) => number {
  return (value) => start + ((value - from) * (end - start)) / (to - from);
}

/** At most about `count` round values within the range. */
export function ticksOf(
  [from, to]: Range,
  count: number,
  smallestStep = 0,
): { values: number[]; step: number } {
  const rough = Math.max((to - from) / Math.max(count, 1), smallestStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step);
  const length = Math.floor(to / step) - first + 1;
  return { values: Array.from({ length }, (_, index) => (first + index) * step), step };
}
