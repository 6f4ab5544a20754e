// Bundles the command and the inspector page into dist/. The library is compiled by tsc instead.
import { chmodSync, rmSync } from 'node:fs';

import { build } from 'esbuild';

import manifest from '../package.json' with { type: 'json' };
import { bundleInspector } from './bundle-inspector.js';

/** On the way to the first frame, where loading them file by file would cost most of the time. */
const INLINED = ['commander', 'fastest-levenshtein', 'rxjs', 'smol-toml', 'xstate', 'zod'];

rmSync('dist/cli', { recursive: true, force: true });
await Promise.all([
  build({
    entryPoints: ['cli/main.ts'],
    outdir: 'dist/cli',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // The ES module builds, which can be tree-shaken.
    conditions: ['module', 'es2015'],
    mainFields: ['module', 'main'],
    alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
    external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
    banner: {
      js: `#!/usr/bin/env node
import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);`,
    },
    logLevel: 'warning',
  }),
  bundleInspector(),
]);
chmodSync('dist/cli/main.js', 0o755);
