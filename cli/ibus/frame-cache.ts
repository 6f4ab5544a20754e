import type { Frame } from '../../protocols/ibus/frame.js';

const SLOTS = 4096;

function isSame(first: Frame, second: Frame): boolean {
  let index = first.length;
  if (index !== second.length) return false;
  while (index > 0 && first[index - 1] === second[index - 1]) index--;
  return index === 0;
}

/** A bus repeats a few hundred frames for hours, so a long log is mostly work already done. */
export function cachedByFrame<Result>(compute: (frame: Frame) => Result): (frame: Frame) => Result {
  const slots = new Array<{ frame: Frame; result: Result } | undefined>(SLOTS);
  return (frame) => {
    let hash = 0;
    for (let index = 0; index < frame.length; index++) hash = (hash * 31 + (frame[index] ?? 0)) | 0;
    const slot = hash & (SLOTS - 1);
    const known = slots[slot];
    if (known && isSame(known.frame, frame)) return known.result;
    const result = compute(frame);
    // A copy, since the frame is a view that would keep its whole chunk alive.
    slots[slot] = { frame: frame.slice(), result };
    return result;
  };
}
