import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';

import type { Config } from '../../../actors/config.js';
import { parseConfig } from '../../../actors/parse-config.js';
import { type Setting, withSettings } from '../../../protocols/appliance/toml-edit.js';
import { isRecord } from '../../../protocols/inspector/tagged-json.js';
import { codeOf, Failure, UsageError } from '../../../protocols/kernel/failure.js';
import { parseConfigBytes, readConfigBytes } from '../../kernel/config-file.js';
import { fileFailure } from '../../kernel/file-failure.js';
import { replaceFile } from './replace-file.js';

export interface ConfigEdit {
  /** As it will be. */
  config: Config;
  /** The settings that differ from the file's. */
  changed: Setting[];
  save: () => Promise<void>;
}

/** Works out a change to a config, which need not exist yet. Throws if the bridge would refuse the result. */
export function editConfig(path: string, settings: readonly Setting[]): ConfigEdit {
  const before = exists(path) ? readConfigBytes(path) : new Uint8Array(0);
  const tables = parseConfigBytes(before, path);
  const changed = settings.filter(({ table, key, value }) => {
    const values = (tables[table] ??= {});
    // Something that is no table is left for the config's own check to name.
    if (!isRecord(values) || values[key] === value) return false;
    values[key] = value;
    return true;
  });
  const config = parseConfig(tables, path);
  if (changed.length === 0) return { config, changed, save: () => Promise.resolve() };

  const after = withSettings(before, changed);
  const plain = (value: object): unknown => JSON.parse(JSON.stringify(value));
  // Two parsers are at work here, and the one that the bridge uses has the last word.
  if (!isDeepStrictEqual(plain(parseConfigBytes(after, path)), plain(tables)))
    throw new Failure(`Cannot change ${path} without harm to the rest of it; set the keys by hand`);
  return {
    config,
    changed,
    save: () => replaceFile(path, after, config.http.token ? 0o600 : 0o644),
  };
}

function exists(path: string): boolean {
  try {
    if (path !== '-' && statSync(path).isFile()) return true;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false;
    throw new UsageError(fileFailure('read the config', path, error).message);
  }
  throw new UsageError(
    `${path} is not an ordinary file, so it cannot be changed; name the config file`,
  );
}
