import { closeSync, openSync, readSync } from 'node:fs';

import { parse, TomlError } from 'smol-toml';

import { UsageError } from '../../protocols/kernel/failure.js';
import { sniffEncoding } from '../../protocols/kernel/text-encoding.js';
import { fileFailure } from './file-failure.js';

const MAX_CONFIG_BYTES = 256 * 1024;

/** Reads a TOML file, however an editor saved it. Its keys are not checked here. */
export function readConfigFile(path: string): Record<string, unknown> {
  return parseConfigBytes(readConfigBytes(path), path);
}

export function parseConfigBytes(bytes: Uint8Array, path: string): Record<string, unknown> {
  const text = decode(bytes, path);
  try {
    return parse(text.replace(/\r\n?/g, '\n'));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // Only the first line: the rest quotes the file, which may hold a password.
    const cause = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '') ?? '';
    const hint = /[“”‘’]/.test(text.split('\n')[error.line - 1] ?? '')
      ? '; use straight quotes'
      : '';
    throw new UsageError(
      `In ${path}, line ${error.line}, column ${error.column}: not valid TOML: ${cause}${hint}`,
    );
  }
}

export function readConfigBytes(path: string): Uint8Array {
  const buffer = Buffer.allocUnsafe(MAX_CONFIG_BYTES + 1);
  let length = 0;
  try {
    const file = path === '-' ? 0 : openSync(path, 'r');
    try {
      for (let read = 1; read > 0; length += read)
        read = readSync(file, buffer, length, buffer.length - length, null);
    } finally {
      if (path !== '-') closeSync(file);
    }
  } catch (error) {
    throw new UsageError(fileFailure('read the config', path, error).message);
  }
  if (length > MAX_CONFIG_BYTES) {
    throw new UsageError(
      `${path} is over ${MAX_CONFIG_BYTES / 1024} KiB, too large for a config; check the path`,
    );
  }
  return buffer.subarray(0, length);
}

function decode(bytes: Uint8Array, path: string): string {
  const text = new TextDecoder(sniffEncoding(bytes)).decode(bytes);
  if (!text.includes('\ufffd')) return text;
  // An old code page cannot be told from its bytes. That matters in a value, not in a comment.
  const line = text
    .split('\n')
    .findIndex((row) => /^(?:[^#"']|"(?:[^"\\]|\\.)*"|'[^']*')*/.exec(row)?.[0].includes('\ufffd'));
  if (line >= 0)
    throw new UsageError(
      `In ${path}, line ${line + 1}: the text is not UTF-8; save the file as UTF-8`,
    );
  return text;
}
