import { once } from 'node:events';

import { printable } from '../../protocols/kernel/printable.js';

/** Writes results, and waits while the reader is behind, so that memory stays flat. */
export async function print(text: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function warn(message: string): void {
  process.stderr.write(`dashbridge: warning: ${printable(message)}\n`);
}
