import * as z from 'zod/mini';

import { SAVED_SECTIONS } from './declarations.generated.js';

/** What the bridge remembers between runs, in sections that machines save whole. */
const savedStateSchema = z.partial(z.object(SAVED_SECTIONS));

export type SavedState = z.output<typeof savedStateSchema>;

/** A section with its defaults filled in, or undefined if it is damaged. Unknown sections pass unchanged. */
export function checkSavedSection(name: string, value: unknown): unknown {
  if (!Object.hasOwn(savedStateSchema.shape, name)) return value;
  const state: Record<string, unknown> | undefined = savedStateSchema.safeParse({
    [name]: value,
  }).data;
  return state?.[name];
}
