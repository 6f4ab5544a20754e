import { merge, ReplaySubject } from 'rxjs';
import type { EmittedFrom, EventFromLogic } from 'xstate';

import { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Clock } from '../../actors/kernel/clock.js';
import { memoryStore, type StorePort } from '../../actors/kernel/memory-store.js';
import { defineActor } from '../../actors/kernel/subsystem.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { stateWriterMachine } from '../../machines/kernel/state-writer.js';
import { encodeState, type Sections } from '../../protocols/kernel/state-format.js';
import { writeAtomically } from './atomic-file.js';
import { fileFailure } from './file-failure.js';
import { loadStateFile, MAX_STATE_BYTES, type SectionCheck } from './state-file.js';

export const WRITER = 'stateWriter';

type WriterEvent =
  EventFromLogic<typeof stateWriterMachine> | EmittedFrom<typeof stateWriterMachine>;

export interface FileStore extends StorePort<Sections> {
  /** The writer has a system of its own, so that what the disk does is no part of a recording. */
  readonly system: ActorSystem<WriterEvent>;
}

/** Saved state that outlasts the process. Whatever the disk does, the bridge runs on from memory. */
export function fileStore(path: string, clock: Clock, check: SectionCheck): FileStore {
  const { sections, writing, warning } = loadStateFile(path, check);
  const notices = new ReplaySubject<Notice>(1);
  const system = new ActorSystem<WriterEvent>(clock);
  let latest = sections;
  let written = writing === 'repair' ? undefined : sections;
  let lastWrite = Promise.resolve();

  async function write(): Promise<void> {
    try {
      const state = latest;
      const text = encodeState(state);
      if (Buffer.byteLength(text) > MAX_STATE_BYTES)
        throw new Error('the state is over its size limit; save less');
      await writeAtomically(path, text);
      written = state;
      system.send({ type: 'writer.wrote' });
    } catch (error) {
      system.send({ type: 'writer.failed', cause: fileFailure('write', path, error).message });
    }
  }

  const isUnsaved = (): boolean => writing !== 'barred' && written !== latest;
  function askForWrite(): void {
    if (isUnsaved()) system.send({ type: 'writer.changed' });
  }

  system.bus.register('writer.write', () => void (lastWrite = lastWrite.then(write)));
  system.bus.register('system.notice', (event) => notices.next(event));
  // A writer that starts afresh knows of no change.
  system.bus.register('supervisor.restart', askForWrite);
  system.add({ name: 'kernel', actors: [defineActor(WRITER, stateWriterMachine)] });
  if (warning) notices.next(notice('warn', warning));
  askForWrite();

  const memory = memoryStore<Sections>(sections, (state) => {
    latest = state;
    askForWrite();
  });
  return {
    system,
    events: merge(notices, memory.events),
    commands: memory.commands,
    async close() {
      await system.stop();
      await lastWrite;
      if (isUnsaved()) await writeAtomically(path, encodeState(latest));
    },
  };
}
