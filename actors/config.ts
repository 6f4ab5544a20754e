import * as z from 'zod/mini';

import { CONFIG_TABLES } from './declarations.generated.js';

/** The one schema behind the config file, its errors and its docs. */
export const configSchema = z.strictObject(CONFIG_TABLES);

/** A config as written: every key may be left out. */
export type ConfigInput = z.input<typeof configSchema>;
/** The config, with every default filled in. */
export type Config = z.output<typeof configSchema>;
