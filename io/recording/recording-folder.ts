import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';

import { writeAtomically } from '../kernel/atomic-file.js';
import { fileFailure } from '../kernel/file-failure.js';

/** Of each kind. */
export const MAX_KEPT_RECORDINGS = 10;

/** Saves `KIND-N.jsonl` and removes the oldest. They are numbered, since a Pi's date cannot order them. */
export async function saveNumbered(
  folder: string,
  kind: 'crash' | 'saved',
  text: string,
): Promise<string> {
  const pathOf = (number: number): string => join(folder, `${kind}-${number}.jsonl`);
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const numbers = (await readdir(folder))
      .flatMap((name) => new RegExp(`^${kind}-([1-9]\\d*)\\.jsonl$`).exec(name)?.[1] ?? [])
      .map(Number)
      .sort((first, second) => second - first);
    const path = pathOf((numbers[0] ?? 0) + 1);
    await writeAtomically(path, text);
    for (const number of numbers.slice(MAX_KEPT_RECORDINGS - 1)) await rm(pathOf(number));
    return path;
  } catch (error) {
    throw fileFailure('save a recording in', folder, error);
  }
}
