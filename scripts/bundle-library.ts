import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

import { build, type OutputChunk } from 'rolldown';

import manifest from '../package.json' with { type: 'json' };

const FOLDER = 'dist/lib';

/** They are ES modules only, which Jest's `require` cannot load. */
const INLINED = ['any-ascii', '@statelyai/inspect'];

const EXTERNAL = Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name));

/**
 * The code exists once, as CommonJS. Each entry's ES module only passes its names on, so a class is
 * the same class whether it came by `require` or by `import`.
 */
export async function bundleLibrary(): Promise<void> {
  const entries = readdirSync('api').filter((file) => file.endsWith('.ts'));
  const { output } = await build({
    input: Object.fromEntries(
      entries.map((file) => [`api/${basename(file, '.ts')}`, `api/${file}`]),
    ),
    platform: 'node',
    external: (id) => EXTERNAL.some((name) => id === name || id.startsWith(`${name}/`)),
    // So that the Stately package's clients, which are never used, stay out.
    treeshake: { moduleSideEffects: (id) => !id.includes('node_modules') },
    checks: { ineffectiveDynamicImport: false },
    output: {
      dir: FOLDER,
      format: 'cjs',
      strict: true,
      keepNames: true,
      chunkFileNames: 'chunks/[name]-[hash].js',
      // Jest runs `import()` only behind a flag.
      dynamicImportInCjs: false,
    },
  });
  const chunks = output.filter((file) => file.type === 'chunk');
  for (const { isEntry, name, exports } of chunks) {
    if (!isEntry) continue;
    const code = `'./${basename(name)}.js'`;
    writeFileSync(`${FOLDER}/${name}.mjs`, `export { ${exports.join(', ')} } from ${code};\n`);
    writeFileSync(`${FOLDER}/${name}.d.mts`, `export * from ${code};\n`);
  }
  writeFileSync(`${FOLDER}/package.json`, '{ "type": "commonjs" }\n');
  writeFileSync(`${FOLDER}/LICENSES.txt`, licencesIn(chunks));
}

function licencesIn(chunks: OutputChunk[]): string {
  const folders = chunks
    .flatMap(({ modules }) => Object.entries(modules))
    .flatMap(([id, { renderedLength }]) => (renderedLength > 0 ? id : []))
    .flatMap((id) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0] ?? []);
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const name = folder.replace(/.*node_modules\//, '');
      const file = ['LICENSE', 'LICENSE.md', 'license']
        .map((one) => join(folder, one))
        .find(existsSync);
      if (!file) throw new Error(`${name} is inlined, but has no licence file to ship with it`);
      return `${name}\n\n${readFileSync(file, 'utf8')}`;
    })
    .join('\n\n');
}
