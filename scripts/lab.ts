// Runs __tests__/lab/*.lab.ts against the real Bluetooth stack, all in one boot of scripts/run-in-lab.
// `npm run test:lab -- music` runs only the files whose names hold "music".
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

import { build } from 'rolldown';

import { MODULE_BUILDS } from './bundle-command.js';

const SCENARIOS = '__tests__/lab';
/** It only ends a hang: the guest is emulated, and its host may be busy. */
const BOOT_LIMIT_S = 3_600;

const wanted = process.argv.slice(2);
const names = readdirSync(SCENARIOS)
  .filter((name) => name.endsWith('.lab.ts'))
  .filter((name) => wanted.length === 0 || wanted.some((part) => name.includes(part)));
if (names.length === 0) throw new Error(`No file in ${SCENARIOS} matches ${wanted.join(' or ')}`);

const folder = mkdtempSync(join(tmpdir(), 'dashbridge-lab-'));
try {
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  // The guest is too slow to compile, or to load a package file by file.
  await build(
    names.map((name) => ({
      input: join(SCENARIOS, name),
      platform: 'node' as const,
      resolve: MODULE_BUILDS,
      external: ['koffi', 'serialport', /^@serialport\//],
      output: { file: join(folder, name.replace(/ts$/, 'mjs')), codeSplitting: false },
    })),
  );
  const { status } = spawnSync(
    'scripts/run-in-lab',
    [
      process.execPath,
      join(SCENARIOS, 'rig/run-files.js'),
      ...names.map((name) => join(folder, name.replace(/ts$/, 'mjs'))),
    ],
    { stdio: 'inherit', env: { LAB_TIMEOUT: String(BOOT_LIMIT_S), ...process.env } },
  );
  process.exitCode = status ?? 1;
} finally {
  rmSync(folder, { recursive: true });
}
