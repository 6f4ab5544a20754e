import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

import { build, type Plugin } from 'rolldown';

import { CACHED_CHUNKS } from '../cli/code-cache.js';
import manifest from '../package.json' with { type: 'json' };
import { warmUp } from './warm-up.js';

/** Needed at every start, where loading them file by file would cost most of the time. */
const INLINED = [
  '@serialport/bindings-cpp',
  'any-ascii',
  'commander',
  'fastest-levenshtein',
  'rxjs',
  'smol-toml',
  'toml-eslint-parser',
  'xstate',
  'zod',
];

/** What other commands share with the daemon, so that they need not load all of it. */
const SHARED = [
  /node_modules\/(rxjs|xstate)\//,
  /protocols\/(kernel\/|inspector\/listen-address)/,
  /kernel\/(actor-system|back-off|clock|events|file-failure|real-clock)\.ts/,
  /cli\/terminal\/(numbers|output)\.ts/,
];

/** What the daemon loads on demand before its first frame. */
const START = [/kernel\/config-file\.ts/, /@serialport\/bindings-cpp/];

/** Each is one file, with all that it imports. Everything else is split where it is loaded on demand. */
const CHUNKS = [
  { name: 'main', test: /cli\/(launch|code-cache)|trusted-file/, priority: 4 },
  { name: 'command', test: /commander|cli\/(main|terminal\/exit)/, priority: 3 },
  { name: 'kernel', test: (path: string) => SHARED.some((part) => part.test(path)), priority: 2 },
  { name: 'daemon', test: /cli\/(commands\/run|features\/ibus)\.ts/, priority: 1 },
  { name: 'start', test: (path: string) => START.some((part) => part.test(path)) },
  // Apart, so that it loads while the transceiver listens for a gap on the bus.
  { name: 'radio', test: /actors\/car\/radio\/subsystem\.ts/ },
  { name: 'wifi-replay', test: /cli\/commands\/wifi\.ts/ },
];

/** The serial binding finds its native module from here, and that stays in node_modules. */
const BINDING_FOLDER = "require('node:path').dirname(require.resolve('@serialport/bindings-cpp'))";

/** The packages' ES module builds, which can be tree-shaken. */
export const MODULE_BUILDS = {
  conditionNames: ['module', 'import', 'default'],
  alias: { rxjs: resolve('node_modules/rxjs/dist/esm/index.js') },
};

/** Code that comes from V8's cache cannot call `import()` in Node.js 20. */
const refuseCachedImports: Plugin = {
  name: 'refuse-cached-imports',
  renderChunk(code, { name }) {
    const [call] = /\bimport\(["'`][^.].*?\)/.exec(code) ?? [];
    if (call && CACHED_CHUNKS.includes(name))
      this.error(`Move ${call} out of the "${name}" chunk, into a file that is loaded on demand`);
  },
};

/** As CommonJS in a few large files: Node.js loads many small ES modules far more slowly. */
export async function bundleCommand(): Promise<void> {
  rmSync('dist/cli', { recursive: true, force: true });
  await build({
    input: { main: 'cli/launch.ts', command: 'cli/main.ts' },
    platform: 'node',
    external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
    transform: { define: { __dirname: BINDING_FOLDER } },
    resolve: {
      ...MODULE_BUILDS,
      alias: { ...MODULE_BUILDS.alias, debug: resolve('scripts/debug-by-node.cjs') },
    },
    plugins: [refuseCachedImports],
    checks: { ineffectiveDynamicImport: false },
    output: {
      dir: 'dist/cli',
      format: 'cjs',
      strict: true,
      chunkFileNames: ({ name }) =>
        CACHED_CHUNKS.includes(name) ? '[name].js' : '[name]-[hash].js',
      codeSplitting: { groups: CHUNKS },
      // Functions keep their names, for stack traces and for the guards in the inspector's charts.
      minify: {
        compress: false,
        mangle: { keepNames: true },
        codegen: { removeWhitespace: true, asciiOnly: true },
      },
    },
  });
  await build({
    input: 'io/bluetooth/echo/echo-worker.ts',
    platform: 'node',
    external: Object.keys(manifest.dependencies),
    output: { file: 'dist/cli/echo-worker.js', format: 'cjs' },
  });
  writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/cli/main.js', 0o755);
  // A cache in a folder that the group may write to would not be trusted.
  chmodSync('dist/cli', 0o755);
  await warmUp('dist/cli');
}
