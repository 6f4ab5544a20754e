import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';

import {
  FlightRecorder,
  withoutOwnContexts,
} from '../../actors/recording/client/flight-recorder.js';
import { SoftwareTimer } from '../../actors/kernel/software-timer.js';
import { notice } from '../../machines/kernel/events.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import type { Daemon } from '../daemon/daemon.js';

/** Long enough for the recording to show the restart too. */
const SAVE_AFTER_CRASH_MS = 1_000;
/** Each different crash is saved once in a run, and only this many, to spare the SD card. */
const MAX_SAVED_CRASHES = 20;

/** Keeps the latest inputs, and saves them on request, on SIGUSR2 and after a crash. */
export function keepFlightRecording(daemon: Daemon): void {
  const { bridge, config, routes, onStop } = daemon;
  const report = (error: unknown): void =>
    bridge.send(notice('error', `The flight recorder failed: ${messageOf(error)}`));
  const recorder = new FlightRecorder(withoutOwnContexts(bridge), config.recorder.inputs, report);
  // Read now, since the actors and ports are gone by the time of a last save at shutdown.
  const [machines, ports] = [bridge.machines(), bridge.ports()];

  const text = async (masked: boolean): Promise<string> => {
    const entries = recorder.entries();
    const { headerFor } = await import('../../actors/recording/pipeline/header.js');
    const { recordingText } = await import('../../io/recording/recording-text.js');
    const header = headerFor({ machines, ports, config });
    if (!masked) return recordingText(header, entries);
    const { maskRecording } = await import('../../actors/recording/pipeline/mask-recording.js');
    const result = maskRecording({ header, entries });
    return recordingText(result.header, result.entries);
  };

  let home = daemon.stateDir;
  let saving = Promise.resolve();
  const save = (kind: 'crash' | 'saved'): void => {
    const write = async (): Promise<void> => {
      const content = await text(false);
      const { saveNumbered } = await import('../../io/recording/recording-folder.js');
      home ??= await mkdtemp(join((await import('node:os')).tmpdir(), 'dashbridge-'));
      const path = await saveNumbered(join(home, 'recordings'), kind, content);
      bridge.send(
        notice('info', `Saved a flight recording; see it with "dashbridge replay ${path}"`),
      );
    };
    saving = saving.then(write).catch(report);
  };

  routes.set('/api/recording', async (query) => {
    const masked = query.has('mask') && !['0', 'false'].includes(query.get('mask') ?? '');
    return {
      type: 'application/jsonl',
      body: await text(masked),
      fileName: masked ? 'dashbridge-masked.jsonl' : 'dashbridge.jsonl',
    };
  });
  const saveNow = (): void => save('saved');
  process.on('SIGUSR2', saveNow);
  onStop(() => void process.off('SIGUSR2', saveNow));

  const crashes = new Set<string>();
  const afterCrash = new SoftwareTimer(bridge.clock, { periodMs: SAVE_AFTER_CRASH_MS }, () =>
    save('crash'),
  );
  bridge.bus.register('supervisor.crashed', ({ actor, error }) => {
    if (crashes.size >= MAX_SAVED_CRASHES || crashes.has(`${actor} ${error}`)) return;
    crashes.add(`${actor} ${error}`);
    afterCrash.start();
  });
  onStop(() => {
    if (afterCrash.running) save('crash');
    afterCrash.stop();
    return saving;
  });
}
