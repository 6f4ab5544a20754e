// Writes every file that is made from the source, or those named. With --check, fails if one is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

import { StateMachine } from 'xstate';

import * as machines from '../machines/catalogue.js';
import * as simulators from '../sim/catalogue.js';
import { eventSchemasFile } from './generate/event-schemas.js';

const catalogue = Object.entries<unknown>({ ...machines, ...simulators });
const ids = new Map(
  catalogue.flatMap(([name, value]) => (value instanceof StateMachine ? [[name, value.id]] : [])),
);

const FILES: Record<string, () => string | Promise<string>> = {
  'actors/inspector/event-schemas.generated.json': () => eventSchemasFile({ ids }),
};

const chosen = process.argv.slice(2).filter((word) => word !== '--check');
for (const [path, make] of Object.entries(FILES)) {
  if (chosen.length > 0 && !chosen.includes(path)) continue;
  const text = await make();
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is out of date; run "npm run generate"`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
    console.error(`Wrote ${path}`);
  }
}
