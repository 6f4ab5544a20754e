/** Kernel time counts microseconds in 32 bits, so it wraps about every 71 minutes. */
export function toKernelTime(milliseconds: number): number {
  return Math.round(milliseconds * 1000) >>> 0;
}

/** Whether `first` is before `second`. Right across the wrap, for times under 35 minutes apart. */
export function isKernelTimeBefore(first: number, second: number): boolean {
  return ((first - second) | 0) < 0;
}
