// Runs __tests__/lab/*.lab.ts against the real Bluetooth stack, in scripts/run-in-lab.
// `npm run test:lab -- music` runs only the files whose names hold "music".
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';

import { build } from 'rolldown';

import { MODULE_BUILDS } from './bundle-command.js';

const SCENARIOS = '__tests__/lab';
/** It has a boot of its own, with controllers that carry voice and a clock that sound can keep to. */
const VOICE = 'voice.lab.ts';
const RELAY = 'scripts/sco-relay.ts';
/** It only ends a hang: the guest is emulated, and its host may be busy. */
const BOOT_LIMIT_S = 3_600;

const wanted = process.argv.slice(2);
const names = readdirSync(SCENARIOS)
  .filter((name) => name.endsWith('.lab.ts'))
  .filter((name) => wanted.length === 0 || wanted.some((part) => name.includes(part)));
if (names.length === 0) throw new Error(`No file in ${SCENARIOS} matches ${wanted.join(' or ')}`);

const folder = mkdtempSync(join(tmpdir(), 'dashbridge-lab-'));
const builtFrom = (source: string): string => join(folder, `${basename(source, '.ts')}.mjs`);

async function boot(files: string[], settings: Record<string, string> = {}): Promise<number> {
  if (files.length === 0) return 0;
  const command = [process.execPath, join(SCENARIOS, 'rig/run-files.js'), ...files.map(builtFrom)];
  const env = { LAB_TIMEOUT: String(BOOT_LIMIT_S), ...process.env, ...settings };
  const guest = spawn('scripts/run-in-lab', command, { stdio: 'inherit', env });
  await once(guest, 'exit');
  return guest.exitCode ?? 1;
}

try {
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  // The guest is too slow to compile, or to load a package file by file.
  await build(
    [...names.map((name) => join(SCENARIOS, name)), RELAY].map((input) => ({
      input,
      platform: 'node' as const,
      resolve: MODULE_BUILDS,
      external: ['koffi', 'serialport', /^@serialport\//],
      output: { file: builtFrom(input), codeSplitting: false },
    })),
  );
  const relay = `${process.execPath} ${builtFrom(RELAY)}`;
  const logs = process.env.LAB_OUT;
  // Side by side, since each guest keeps about one core busy.
  const statuses = await Promise.all([
    boot(names.filter((name) => name !== VOICE)),
    boot(
      names.filter((name) => name === VOICE),
      { LAB_STEADY: '1', LAB_BTVIRT: relay, ...(logs && { LAB_OUT: join(logs, 'voice') }) },
    ),
  ]);
  process.exitCode = Math.max(...statuses);
} finally {
  rmSync(folder, { recursive: true });
}
