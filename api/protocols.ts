export { fromHex, toHex } from '../protocols/kernel/hex.js';
export { isKernelTimeBefore } from '../protocols/kernel/kernel-time.js';
