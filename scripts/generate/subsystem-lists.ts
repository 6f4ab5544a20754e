// The imports that follow from actors/subsystems.ts. They are several files because the daemon loads
// each subsystem on demand, while its config, a replay and a test need theirs all at once.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';

import { DECLARED_SUBSYSTEMS } from '../../actors/subsystems.js';
import { filesIn } from './source-files.js';

const declared = DECLARED_SUBSYSTEMS.map(({ name, folder = name }) => ({
  name,
  folder,
  subsystem: `actors/${folder}/subsystem.ts`,
  feature: `cli/features/${name}.ts`,
}));
const withActors = declared.filter(({ subsystem }) => existsSync(subsystem));

function specifier(from: string, path: string): string {
  return `'./${relative(from, path).replace(/\.ts$/, '.js')}'`.replace('./../', '../');
}

function source(...lines: (string | string[])[]): string {
  return `// Made by \`npm run generate\`; do not edit.\n${lines.flat().join('\n')}\n`;
}

/** The config's tables, the saved state's sections and the bus's events. */
export function declarationsFile(): string {
  const inOrder = declared.map(({ folder }) => `actors/${folder}/config.ts`);
  const configs = [...new Set([...inOrder, ...filesIn('actors', /^actors\/.+\/config\.ts$/)])]
    .filter((path) => existsSync(path))
    .map((path) => ({
      path,
      names: readFileSync(path, 'utf8').match(/(?<=^export const )\w+(Config|Saved)\b/gm) ?? [],
    }));
  const merged = (suffix: string): string[] =>
    configs
      .flatMap(({ names }) => names.filter((name) => name.endsWith(suffix)))
      .map((name) => `  ...${name},`);
  const events = withActors.map(({ folder }) => ({
    path: `machines/${folder}/events.ts`,
    name: `${basename(folder).replace(/^./, (letter) => letter.toUpperCase())}Event`,
  }));
  return source(
    events.map(({ name, path }) => `import type { ${name} } from ${specifier('actors', path)};`),
    configs.map(
      ({ names, path }) => `import { ${names.join(', ')} } from ${specifier('actors', path)};`,
    ),
    ['', 'export const CONFIG_TABLES = {', ...merged('Config'), '};'],
    ['', 'export const SAVED_SECTIONS = {', ...merged('Saved'), '};'],
    ['', 'export type SubsystemEvent =', `${events.map(({ name }) => `  | ${name}`).join('\n')};`],
  );
}

export function subsystemsFile(): string {
  return source(
    withActors.map(
      ({ name, subsystem }) =>
        `import { ${name}Subsystem } from ${specifier('actors', subsystem)};`,
    ),
    ['', 'export const SUBSYSTEMS = {'],
    withActors.map(({ name }) => `  ${name}: ${name}Subsystem,`),
    '};',
  );
}

/** A subsystem with ports has a feature that connects them. Any other is simply added. */
export function loadersFile(): string {
  const load = (path: string): string => `import(${specifier('cli/daemon', path)})`;
  return source(
    "import { type Feature, withoutPorts } from './daemon.js';",
    ['', 'export const LOADERS: Record<string, () => Promise<Feature>> = {'],
    declared.map(({ name, subsystem, feature }) =>
      existsSync(feature)
        ? `  ${name}: () => ${load(feature)},`
        : `  ${name}: async () => withoutPorts((await ${load(subsystem)}).${name}Subsystem),`,
    ),
    '};',
  );
}

/** Every machine of a layer: the source of `dashbridge machines`, diagrams and event schemas. */
export function catalogueFile(path: string): string {
  const layer = dirname(path);
  return source(
    filesIn(layer, /\/catalogue\.ts$/).map((each) => `export * from ${specifier(layer, each)};`),
  );
}
