import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';

import { browserslistToTargets, transform } from 'lightningcss';
import { build, type Plugin } from 'rolldown';

const OUT = 'dist/inspector';
const PANELS = 'inspector/panels';
/** The licence of each package that is shipped inside the page. */
const LICENCES = ['preact/LICENSE', 'elkjs/LICENSE.md', '@fontsource-variable/inter/LICENSE'];
const PANEL_LIST = 'bundled:panels';
const BROWSERS = { chrome: '111', firefox: '121', safari: '16.4' };

/** Makes `bundled:panels` a list of every panel, so that adding one edits no shared file. */
const findPanels: Plugin = {
  name: 'panels',
  resolveId: (id) => (id === PANEL_LIST ? id : undefined),
  load(id) {
    if (id !== PANEL_LIST) return undefined;
    const files = readdirSync(PANELS, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.panel.tsx'))
      .sort()
      .map((file) => JSON.stringify(resolve(PANELS, file)));
    const imports = files.map((file, index) => `import { panel as p${index} } from ${file};`);
    const list = files.map((_file, index) => `p${index}`).join();
    return `${imports.join('\n')}\nexport const panels = [${list}];`;
  },
};

/** Joins the style sheets in the order of their imports, and copies the fonts that they name. */
const joinStyles: Plugin = {
  name: 'styles',
  load: (id) =>
    id.endsWith('.css')
      ? { code: '', moduleType: 'js', moduleSideEffects: 'no-treeshake' }
      : undefined,
  renderChunk(_code, { moduleIds }) {
    const sheets = moduleIds.filter((id) => id.endsWith('.css')).map((id) => readFileSync(id));
    const { code } = transform({
      filename: 'page.css',
      code: Buffer.concat(sheets),
      minify: true,
      targets: browserslistToTargets(Object.entries(BROWSERS).map((browser) => browser.join(' '))),
      visitor: {
        Url: (link) => {
          const [fileName, source] = [
            basename(link.url),
            readFileSync(join('node_modules', link.url)),
          ];
          this.emitFile({ type: 'asset', fileName, source });
          return { ...link, url: fileName };
        },
      },
    });
    this.emitFile({ type: 'asset', fileName: 'page.css', source: code });
  },
};

export async function bundleInspector(): Promise<void> {
  rmSync(OUT, { recursive: true, force: true });
  await build({
    input: 'inspector/page.tsx',
    tsconfig: 'inspector/tsconfig.json',
    transform: { target: Object.entries(BROWSERS).map((browser) => browser.join('')) },
    plugins: [findPanels, joinStyles],
    output: { dir: OUT, minify: true, codeSplitting: false },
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
