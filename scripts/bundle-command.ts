import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

import { build } from 'rolldown';

import manifest from '../package.json' with { type: 'json' };

/** Needed at every start, where loading them file by file would cost most of the time. */
const INLINED = [
  '@serialport/bindings-cpp',
  'any-ascii',
  'commander',
  'fastest-levenshtein',
  'rxjs',
  'smol-toml',
  'xstate',
  'zod',
];

/** What other commands share with the daemon, so that they need not load all of it. */
const SHARED = [
  /node_modules\/(rxjs|xstate)\//,
  /protocols\/(kernel\/|inspector\/listen-address)/,
  /kernel\/(back-off|clock|events|file-failure|real-clock)\.ts/,
];

/** Each is one file, with all that it imports. Everything else is split where it is loaded on demand. */
const CHUNKS = [
  { name: 'arguments', test: /commander|cli\/terminal\/exit/, priority: 2 },
  { name: 'kernel', test: (path: string) => SHARED.some((part) => part.test(path)), priority: 1 },
  { name: 'daemon', test: /cli\/(commands\/run|features\/ibus)\.ts/ },
];

/** The serial binding finds its native module from here, and that stays in node_modules. */
const BINDING_FOLDER = "require('node:path').dirname(require.resolve('@serialport/bindings-cpp'))";

/** The packages' ES module builds, which can be tree-shaken. */
export const MODULE_BUILDS = {
  conditionNames: ['module', 'import', 'default'],
  alias: { rxjs: resolve('node_modules/rxjs/dist/esm/index.js') },
};

/** As CommonJS in a few large files: Node.js loads many small ES modules far more slowly. */
export async function bundleCommand(): Promise<void> {
  rmSync('dist/cli', { recursive: true, force: true });
  await build({
    input: 'cli/main.ts',
    platform: 'node',
    external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
    transform: { define: { __dirname: BINDING_FOLDER } },
    resolve: MODULE_BUILDS,
    output: {
      dir: 'dist/cli',
      format: 'cjs',
      strict: true,
      codeSplitting: { groups: CHUNKS },
      // Functions keep their names, for stack traces and for the guards in the inspector's charts.
      minify: { compress: false, mangle: { keepNames: true }, codegen: { removeWhitespace: true } },
    },
  });
  writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/cli/main.js', 0o755);
}
