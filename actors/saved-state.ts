import * as z from 'zod/mini';

import { vehicleSaved } from './car/vehicle/config.js';
import { displaySaved } from './car/display/config.js';
import { bluetoothSaved } from './bluetooth/config.js';
import { telephoneSaved } from './car/telephone/config.js';
import { videoSaved } from './video/config.js';

/** What the bridge remembers between runs, in sections that machines save whole. */
export const savedStateSchema = z.partial(
  z.object({
    ...vehicleSaved,
    ...displaySaved,
    ...bluetoothSaved,
    ...telephoneSaved,
    ...videoSaved,
  }),
);

export type SavedState = z.output<typeof savedStateSchema>;

/** A section with its defaults filled in, or undefined if it is damaged. Unknown sections pass unchanged. */
export function checkSavedSection(name: string, value: unknown): unknown {
  if (!Object.hasOwn(savedStateSchema.shape, name)) return value;
  const state: Record<string, unknown> | undefined = savedStateSchema.safeParse({
    [name]: value,
  }).data;
  return state?.[name];
}
