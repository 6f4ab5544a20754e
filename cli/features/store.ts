import { join } from 'node:path';

import { memoryStore } from '../../actors/kernel/memory-store.js';
import { checkSavedSection } from '../../actors/saved-state.js';
import { fileStore, WRITER } from '../../io/kernel/file-store.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, stateDir }: Daemon): void {
  if (stateDir === undefined) return bridge.connect('store', memoryStore({}));
  const store = fileStore(join(stateDir, 'state.json'), bridge.clock, checkSavedSection);
  bridge.connect('store', store);
  const show = (): void => {
    const ref = store.system.actor(WRITER)?.ref;
    if (ref) bridge.show(WRITER, ref, 'kernel');
  };
  show();
  store.system.bus.register('supervisor.restart', show);
}
