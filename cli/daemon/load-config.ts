import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

import type { Config } from '../../actors/config.js';
import { parseConfig } from '../../actors/parse-config.js';

export const INSTALLED_CONFIG = '/etc/dashbridge/config.toml';

/** Values from flags, by table and key. An undefined one leaves the file's value alone. */
export type Overrides = Record<string, Record<string, unknown>>;

/** The installed config, if there is one. */
export function installedConfig(): string | undefined {
  return existsSync(INSTALLED_CONFIG) ? INSTALLED_CONFIG : undefined;
}

export async function loadConfig(
  path: string | undefined,
  overrides: Overrides = {},
): Promise<Config> {
  const tables =
    path === undefined ? {} : (await import('../../io/kernel/config-file.js')).readConfigFile(path);
  if (path !== undefined) parseConfig(tables, path);
  for (const [name, values] of Object.entries(overrides)) {
    const given = Object.entries(values).filter(([, value]) => value !== undefined);
    tables[name] = { ...(tables[name] as object | undefined), ...Object.fromEntries(given) };
  }
  return parseConfig(tables, 'the flags');
}

export function usualStateDir(): string {
  const { STATE_DIRECTORY, XDG_STATE_HOME } = process.env;
  return STATE_DIRECTORY ?? join(XDG_STATE_HOME ?? join(homedir(), '.local/state'), 'dashbridge');
}
