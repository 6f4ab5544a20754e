import { LogParser } from '../../protocols/ibus/log/log-parser.js';

/** Reads a whole log that is already in memory. */
export function parseLog(bytes: Uint8Array) {
  const parser = new LogParser();
  return parser.push(bytes).concat(parser.end());
}
