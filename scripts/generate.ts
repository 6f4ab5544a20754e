// Writes every file that is made from the source, or those named. With --check, fails if one is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

import { format, resolveConfig } from 'prettier';

import { catalogue, machinesPage } from '../cli/inspector/catalogue.js';
import { configurationPage, sampleConfig } from './generate/config-reference.js';
import { eventSchemasFile } from './generate/event-schemas.js';

const FILES: Record<string, () => string | Promise<string>> = {
  'actors/inspector/pipeline/event-schemas.generated.json': () => eventSchemasFile(catalogue()),
  'deploy/config.toml': sampleConfig,
  'docs/configuration.md': configurationPage,
  'docs/machines.md': machinesPage,
};

async function tidy(path: string, text: string): Promise<string> {
  return path.endsWith('.md')
    ? format(text, { ...(await resolveConfig(path)), filepath: path })
    : text;
}

const chosen = process.argv.slice(2).filter((word) => word !== '--check');
for (const [path, make] of Object.entries(FILES)) {
  if (chosen.length > 0 && !chosen.includes(path)) continue;
  const text = await tidy(path, await make());
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is out of date; run "npm run generate"`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
    console.error(`Wrote ${path}`);
  }
}
