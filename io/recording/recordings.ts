import { readFileSync } from 'node:fs';

import type { Bridge } from '../../actors/bridge.js';
import type { Config, ConfigInput } from '../../actors/config.js';
import {
  FlightRecorder,
  withoutOwnContexts,
} from '../../actors/recording/client/flight-recorder.js';
import { isOwnSubsystem } from '../../actors/recording/pipeline/cast.js';
import { recordingLines, timeOf } from '../../actors/recording/pipeline/format.js';
import type { PortCommand, Transition } from '../../actors/recording/pipeline/happenings.js';
import { headerFor } from '../../actors/recording/pipeline/header.js';
import { maskRecording } from '../../actors/recording/pipeline/mask-recording.js';
import { ReplayReader } from '../../actors/recording/pipeline/replay-reader.js';
import { Replayer } from '../../actors/recording/client/replayer.js';
import type { Subsystem } from '../../actors/kernel/subsystem.js';
import { parseConfig } from '../../actors/parse-config.js';

/** What `loadRecording` needs that is not in the file. */
export interface LoadOptions {
  /** For a bus log. A recording brings its own. */
  config?: ConfigInput;
  /** Your own subsystems, by the names that they had when it was recorded. */
  subsystems?: readonly Subsystem[];
}

/** A recording that is being replayed on virtual time. */
export interface LoadedRecording {
  /** As it is at the point reached. */
  readonly bridge: Bridge;
  /** All so far, in order. */
  readonly transitions: readonly Transition[];
  readonly commands: readonly PortCommand[];
  /** Each way in which the file was damaged, or the replay may differ from the run. */
  readonly warnings: readonly string[];
  /** Replays up to a time on the recording's clock, in milliseconds, or else to the end. */
  play(until?: number): this;
}

/**
 * Opens a recording or a bus log, by its path or its bytes, and stops at its start.
 *
 * @example
 * const { transitions } = loadRecording('crash-1.jsonl').play();
 */
export function loadRecording(
  file: string | URL | Uint8Array,
  options: LoadOptions = {},
): LoadedRecording {
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const name = ArrayBuffer.isView(file) ? 'the recording' : String(file);
  const reader = new ReplayReader(name, parseConfig(options.config ?? {}), warn);
  const entries = reader
    .push(ArrayBuffer.isView(file) ? file : readFileSync(file))
    .concat(reader.end());
  const [first, last] = [entries[0], entries.at(-1)];
  if (!reader.header || !first || !last) throw new Error(`${name} holds nothing to replay`);

  const transitions: Transition[] = [];
  const commands: PortCommand[] = [];
  const replayer = new Replayer(reader.header, { warn, subsystems: options.subsystems });
  replayer.happenings.subscribe((happening) => {
    if (happening.kind === 'transition') transitions.push(happening);
    if (happening.kind === 'command') commands.push(happening);
  });
  replayer.apply(first);

  const end = timeOf(last) + replayer.tailMs;
  let position = 1;
  return {
    get bridge() {
      return replayer.bridge;
    },
    transitions,
    commands,
    warnings,
    play(until = end) {
      for (
        let entry = entries[position];
        entry && timeOf(entry) <= until;
        entry = entries[++position]
      ) {
        replayer.apply(entry);
      }
      replayer.advanceTo(Math.min(until, end));
      return this;
    },
  };
}

/** Starts to keep a bridge's latest inputs. `save` gives the file that `dashbridge replay` reads. */
export function startRecording(
  { bridge, config }: { bridge: Bridge; config: Config },
  inputs = config.recorder.inputs,
): { save(options?: { mask?: boolean }): Uint8Array } {
  const recorder = new FlightRecorder(withoutOwnContexts(bridge, isOwnSubsystem), inputs);
  return {
    save({ mask = false } = {}) {
      const header = headerFor({ machines: bridge.machines(), ports: bridge.ports(), config });
      const recording = { header, entries: recorder.entries() };
      const saved = mask ? maskRecording(recording) : recording;
      return Buffer.from([...recordingLines(saved.header, saved.entries)].join(''));
    },
  };
}
