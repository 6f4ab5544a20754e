// A bus log as a recording: a bridge that starts afresh, and an adapter that delivers each frame.
import type { LogEntry } from '../../../protocols/ibus/log/entry.js';
import type { Config } from '../../config.js';
import type { Entry, Header } from './format.js';
import { recordableConfig, RELEASE, REVISION } from './header.js';

/** Those that the bus alone can drive. */
const SUBSYSTEMS = ['store', 'ibus', 'radio', 'vehicle', 'display', 'telephone'];
/** Between the frames of a log that has no times: enough for the bridge to get its answer in. */
const UNTIMED_GAP_MS = 100;

export function busLogHeader(config: Config): Header {
  return {
    release: RELEASE,
    revision: REVISION,
    date: new Date().toISOString(),
    origin: 'bus-log',
    masked: false,
    config: recordableConfig(config),
    machines: {},
    ports: { serial: ['serial.write'] },
  };
}

export class BusLogConverter {
  #time: number | undefined;

  convert(logged: readonly LogEntry[]): Entry[] {
    const entries: Entry[] = [];
    for (const { frame, elapsedMs, own } of logged) {
      if (this.#time === undefined) {
        const retained = [{ type: 'store.changed', state: {} }];
        entries.push({ checkpoint: { time: 0, subsystems: SUBSYSTEMS, actors: [], retained } });
      }
      this.#time = Math.max(elapsedMs ?? (this.#time ?? 0) + UNTIMED_GAP_MS, this.#time ?? 0);
      // The bridge takes the place of whatever device made the log.
      if (own) continue;
      const event = { type: 'serial.data', bytes: Uint8Array.from(frame) };
      entries.push({ time: this.#time, input: { kind: 'event', event, source: 'serial' } });
    }
    return entries;
  }
}
