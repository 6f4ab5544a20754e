import { existsSync } from 'node:fs';
import { join } from 'node:path';

import type { Config } from '../../actors/config.js';
import { parseConfig } from '../../actors/parse-config.js';
import { isRecord } from '../../protocols/inspector/tagged-json.js';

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
  const tables: Record<string, unknown> =
    path === undefined ? {} : (await import('../../io/kernel/config-file.js')).readConfigFile(path);
  const merged = { ...tables };
  for (const [name, values] of Object.entries(overrides)) {
    const given = Object.entries(values).filter(([, value]) => value !== undefined);
    const table = tables[name] ?? {};
    if (isRecord(table)) merged[name] = { ...table, ...Object.fromEntries(given) };
  }
  try {
    return parseConfig(merged, 'the flags');
  } catch (error) {
    // Only now is it worth finding out whose fault it is.
    if (path !== undefined) parseConfig(tables, path);
    throw error;
  }
}

export function usualStateDir(): string {
  const { STATE_DIRECTORY, XDG_STATE_HOME } = process.env;
  const home = (): string => process.getBuiltinModule('node:os').homedir();
  return STATE_DIRECTORY ?? join(XDG_STATE_HOME ?? join(home(), '.local/state'), 'dashbridge');
}
