import { setImmediate } from 'node:timers/promises';

import { type Entry, type Header, recordingLines } from '../../actors/recording/pipeline/format.js';

const LINES_PER_SLICE = 32;

/** A recording as text. It is made in slices, so that the radio is answered in between. */
export async function recordingText(header: Header, entries: Iterable<Entry>): Promise<string> {
  const lines: string[] = [];
  for (const line of recordingLines(header, entries)) {
    if (lines.push(line) % LINES_PER_SLICE === 0) await setImmediate();
  }
  return lines.join('');
}
