import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';

import { build, type Plugin } from 'esbuild';

const OUT = 'dist/inspector';
const PANELS = 'inspector/panels';
/** The licence of each package that is shipped inside the page. */
const LICENCES = ['preact/LICENSE', 'elkjs/LICENSE.md', '@fontsource-variable/inter/LICENSE'];

/** Makes `bundled:panels` a list of every panel, so that adding one edits no shared file. */
const findPanels: Plugin = {
  name: 'panels',
  setup(bundler) {
    bundler.onResolve({ filter: /^bundled:panels$/ }, ({ path }) => ({
      path,
      namespace: 'panels',
    }));
    bundler.onLoad({ filter: /./, namespace: 'panels' }, () => {
      const files = readdirSync(PANELS, { recursive: true, encoding: 'utf8' })
        .filter((file) => file.endsWith('.panel.tsx'))
        .sort();
      const imports = files.map((file, index) => `import { panel as p${index} } from './${file}';`);
      const list = files.map((_file, index) => `p${index}`).join();
      return {
        contents: `${imports.join('\n')}\nexport const panels = [${list}];`,
        resolveDir: resolve(PANELS),
      };
    });
  },
};

export async function bundleInspector(): Promise<void> {
  rmSync(OUT, { recursive: true, force: true });
  await build({
    entryPoints: ['inspector/page.tsx'],
    outdir: OUT,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome111', 'firefox121', 'safari16.4'],
    loader: { '.woff2': 'file' },
    assetNames: '[name]',
    plugins: [findPanels],
    logLevel: 'warning',
  });
  cpSync('inspector/static', OUT, { recursive: true });
  cpSync('node_modules/elkjs/lib/elk-worker.min.js', join(OUT, 'layout-worker.js'));
  const licences = LICENCES.map(
    (path) => `${path}\n\n${readFileSync(join('node_modules', path), 'utf8')}`,
  );
  writeFileSync(join(OUT, 'licences.txt'), licences.join('\n\n'));
  for (const name of ['page.js', 'page.css', 'layout-worker.js']) {
    writeFileSync(join(OUT, `${name}.gz`), gzipSync(readFileSync(join(OUT, name))));
  }
}
