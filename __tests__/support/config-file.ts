import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { scratchFolder } from './scratch.js';

/** A config in a folder of its own, with any other files that it names beside it. */
export function configFile(content: string | Uint8Array, beside: Record<string, string> = {}) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ ...beside, 'config.toml': content }))
    writeFileSync(join(folder, name), text);
  return join(folder, 'config.toml');
}
