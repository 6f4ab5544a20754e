import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

import type { Config } from '../../../actors/config.js';
import { entryLine, headerLine } from '../../../actors/recording/pipeline/format.js';
import { RecordingMasker } from '../../../actors/recording/pipeline/mask-recording.js';
import { ReplayReader } from '../../../actors/recording/pipeline/replay-reader.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import { readForReplay } from '../../recording/replay-input.js';

/** So that a report can be attached anywhere. */
const MAX_REPORTED_RECORDING_CHARACTERS = 8 * 2 ** 20;

export interface ReportedRecording {
  /** Masked, in the format that `dashbridge replay` reads. */
  text: string | null;
  notes: string[];
}

/** The newest recording on disk that can be read. */
export async function latestSavedRecording(
  config: Config,
  stateDir: string,
): Promise<ReportedRecording> {
  const notes: string[] = [];
  for (const path of newestFirst(join(stateDir, 'recordings'), config.recorder.file)) {
    try {
      return { text: await masked(path, config, notes), notes };
    } catch (error) {
      // Its words could quote the file, so only their kind is kept.
      notes.push(
        `A newer recording was left out: ${messageOf(error).includes('permission') ? 'permission is denied' : 'it is damaged'}`,
      );
    }
  }
  return { text: null, notes: [...notes, 'No recording was found'] };
}

async function masked(path: string, config: Config, notes: string[]): Promise<string> {
  let masker: RecordingMasker | undefined;
  let text = '';
  const reader = new ReplayReader(path, config, () => undefined);
  for await (const { header, entries } of readForReplay(path, reader)) {
    masker ??= new RecordingMasker(header);
    text += masker.push(entries).map(entryLine).join('');
    if (text.length < MAX_REPORTED_RECORDING_CHARACTERS) continue;
    notes.push('The recording is long, and only its start is here');
    break;
  }
  if (!masker) throw new Error('It is empty');
  return headerLine(masker.header) + text + masker.end().map(entryLine).join('');
}

function newestFirst(folder: string, other: string | undefined): string[] {
  const attempt = <Value>(look: () => Value[]): Value[] => {
    try {
      return look();
    } catch {
      return [];
    }
  };
  const saved = attempt(() => readdirSync(folder).filter((name) => name.endsWith('.jsonl')));
  return [...saved.map((name) => join(folder, name)), ...(other === undefined ? [] : [other])]
    .flatMap((path) => attempt(() => [{ path, stats: statSync(path) }]))
    .filter(({ stats }) => stats.isFile())
    .sort(
      (first, second) =>
        second.stats.mtimeMs - first.stats.mtimeMs ||
        second.path.localeCompare(first.path, 'en', { numeric: true }),
    )
    .map(({ path }) => path);
}
