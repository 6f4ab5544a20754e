import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

import { build, type Plugin } from 'rolldown';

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

/** Changes to the inlined packages: the files, the text to find, and what takes its place. */
const PATCHES: [files: RegExp, find: RegExp, replacement: string][] = [
  // The native module stays in node_modules.
  [
    /bindings-cpp\/dist\//,
    /__dirname/,
    "require('path').dirname(require.resolve('@serialport/bindings-cpp'))",
  ],
  // These cost milliseconds at every start, for features that the command does not use.
  [/bindings-cpp\/dist\//, /require\("debug"\)/, '() => () => {}'],
  [
    /bindings-cpp\/dist\/|commander\/lib\//,
    /require\(.(?:node:)?child_process.\)/,
    'new Proxy({}, { get: (_, name) => $&[name] })',
  ],
];

function patchPackages(): Plugin {
  const unused = new Set(PATCHES);
  return {
    name: 'patch-packages',
    transform: {
      filter: { id: PATCHES.map(([files]) => files) },
      handler: (code, path) =>
        PATCHES.reduce((text, patch) => {
          const [files, find, replacement] = patch;
          if (!files.test(path) || !find.test(text)) return text;
          unused.delete(patch);
          return text.replace(find, replacement);
        }, code),
    },
    buildEnd(error) {
      const [stale] = unused;
      if (stale && !error) this.error(`A package has changed: nothing matches ${String(stale[1])}`);
    },
  };
}

/** As CommonJS in a few large files: Node.js loads many small ES modules far more slowly. */
export async function bundleCommand(): Promise<void> {
  rmSync('dist/cli', { recursive: true, force: true });
  await build({
    input: 'cli/main.ts',
    platform: 'node',
    external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
    plugins: [patchPackages()],
    resolve: {
      // The ES module builds, which can be tree-shaken.
      conditionNames: ['module', 'import', 'default'],
      alias: { rxjs: resolve('node_modules/rxjs/dist/esm/index.js') },
    },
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
