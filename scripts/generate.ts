// Writes every file that is made from the source, or those named. With --check, fails if one is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

import { format, resolveConfig } from 'prettier';

import * as lists from './generate/subsystem-lists.js';

// The later generators import the first files, so each is loaded only when its turn comes.
const charts = () => import('../cli/inspector/catalogue.js');
const config = () => import('./generate/config-reference.js');

const FILES: Record<string, (path: string) => string | Promise<string>> = {
  'actors/declarations.generated.ts': lists.declarationsFile,
  'actors/subsystems.generated.ts': lists.subsystemsFile,
  'cli/daemon/loaders.generated.ts': lists.loadersFile,
  'machines/catalogue.generated.ts': lists.catalogueFile,
  'sim/catalogue.generated.ts': lists.catalogueFile,
  'actors/inspector/pipeline/event-schemas.generated.json': async () =>
    (await import('./generate/event-schemas.js')).eventSchemasFile((await charts()).catalogue()),
  'actors/inspector/pipeline/wiring.generated.json': async () =>
    (await import('./generate/map-wiring.js')).mapWiringFile(),
  'actors/recording/pipeline/vocabulary.generated.json': async () =>
    (await import('./generate/vocabulary.js')).vocabularyFile(),
  'deploy/config.toml': async () => (await config()).sampleConfig(),
  'docs/configuration.md': async () => (await config()).configurationPage(),
  'docs/machines.md': async () => (await charts()).machinesPage(),
  'docs/events.md': async () => (await import('./generate/events-page.js')).eventsPage(),
};

async function tidy(path: string, text: string): Promise<string> {
  return path.endsWith('.md')
    ? format(text, { ...(await resolveConfig(path)), filepath: path })
    : text;
}

const chosen = process.argv.slice(2).filter((word) => word !== '--check');
for (const [path, make] of Object.entries(FILES)) {
  if (chosen.length > 0 && !chosen.includes(path)) continue;
  const text = await tidy(path, await make(path));
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is out of date; run "npm run generate"`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
    console.error(`Wrote ${path}`);
  }
}
