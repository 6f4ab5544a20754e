const LARGE_BLOCK_BYTES = 16 * 1024 * 1024;

/** Keeps the memory that a long replay churns through in place: fresh pages cost more than the work on them. */
export function prepareForLongRun(): void {
  const v8 = process.getBuiltinModule('node:v8');
  // Next to nothing outlives a scavenge, so more room or more threads for one only cost time.
  v8.setFlagsFromString('--semi-space-growth-factor=1');
  v8.setFlagsFromString('--no-parallel-scavenge');
  // Each call to a cipher allocates its output. Once glibc has freed one large block, which is
  // never touched here, it no longer gives such memory back to the kernel after every collection.
  Buffer.allocUnsafeSlow(LARGE_BLOCK_BYTES);
}
