import * as z from 'zod/mini';

import { ibusSaved } from './ibus/config.js';
import { radioSaved } from './car/radio/config.js';
import { vehicleSaved } from './car/vehicle/config.js';
import { displaySaved } from './car/display/config.js';
import { bluetoothSaved } from './bluetooth/config.js';
import { telephoneSaved } from './car/telephone/config.js';
import { profilesSaved } from './bluetooth/profiles/config.js';
import { moduleSaved } from './module/config.js';
import { videoSaved } from './video/config.js';

/** What the bridge remembers between runs, in sections that machines save whole. */
export const savedStateSchema = z.partial(
  z.object({
    ...ibusSaved,
    ...radioSaved,
    ...vehicleSaved,
    ...displaySaved,
    ...bluetoothSaved,
    ...telephoneSaved,
    ...profilesSaved,
    ...moduleSaved,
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
