import { merge, ReplaySubject } from 'rxjs';
import { type Actor, createActor } from 'xstate';

import type { Clock } from '../../actors/kernel/clock.js';
import { memoryStore, type StorePort } from '../../actors/kernel/memory-store.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { stateWriterMachine } from '../../machines/kernel/state-writer.js';
import { encodeState, type Sections } from '../../protocols/kernel/state-format.js';
import { writeAtomically } from './atomic-file.js';
import { fileFailure } from './file-failure.js';
import { loadStateFile, MAX_STATE_BYTES, type SectionCheck } from './state-file.js';

export interface FileStore extends StorePort<Sections> {
  readonly writer: Actor<typeof stateWriterMachine>;
}

/** Saved state that outlasts the process. Whatever the disk does, the bridge runs on from memory. */
export function fileStore(path: string, clock: Clock, check: SectionCheck): FileStore {
  const { sections, writing, warning } = loadStateFile(path, check);
  const notices = new ReplaySubject<Notice>(1);
  const writer = createActor(stateWriterMachine, { clock });
  let latest = sections;
  let lastWrite = Promise.resolve();

  async function write(): Promise<void> {
    try {
      const text = encodeState(latest);
      if (Buffer.byteLength(text) > MAX_STATE_BYTES)
        throw new Error('the state is over its size limit; save less');
      await writeAtomically(path, text);
      writer.send({ type: 'writer.wrote' });
    } catch (error) {
      writer.send({ type: 'writer.failed', cause: fileFailure('write', path, error).message });
    }
  }

  writer.on('writer.write', () => void (lastWrite = write()));
  writer.on('system.notice', (event) => notices.next(event));
  writer.start();
  if (warning) notices.next(notice('warn', warning));
  if (writing === 'repair') writer.send({ type: 'writer.changed' });

  const memory = memoryStore<Sections>(sections, (state) => {
    latest = state;
    if (writing !== 'barred') writer.send({ type: 'writer.changed' });
  });
  return {
    writer,
    events: merge(notices, memory.events),
    commands: memory.commands,
    async close() {
      await lastWrite;
      const unsaved = !writer.getSnapshot().matches('saved');
      writer.stop();
      if (unsaved) await writeAtomically(path, encodeState(latest));
    },
  };
}
