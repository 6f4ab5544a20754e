import { join } from 'node:path';

import { memoryStore } from '../../actors/kernel/memory-store.js';
import { checkSavedSection } from '../../actors/saved-state.js';
import { fileStore } from '../../io/kernel/file-store.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, stateDir }: Daemon): void {
  if (stateDir === undefined) return bridge.connect('store', memoryStore({}));
  const store = fileStore(join(stateDir, 'state.json'), bridge.clock, checkSavedSection);
  bridge.connect('store', store);
  bridge.show('stateWriter', store.writer, 'kernel');
}
