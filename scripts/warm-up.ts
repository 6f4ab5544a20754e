import { spawn, type SpawnOptions, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { START_CHUNKS } from '../cli/code-cache.js';

const LIMIT_MS = 10_000;
const POLL_MS = 20;

const CAPTURE = '__tests__/fixtures/wifi/simulated/sim-amsdu-ccmp.pcap';
const CAPTURE_KEY = ['--ssid', 'rx-sim', '--passphrase', 'reorder-me-please'];

/** Runs the bundle, to leave V8's code cache beside it. Without one, the daemon's first run makes its own. */
export async function warmUp(folder: string): Promise<void> {
  const options = {
    stdio: 'ignore',
    timeout: LIMIT_MS,
    env: { ...process.env, CACHE_DIRECTORY: resolve(folder) },
  } as const;
  await startDaemon(folder, options);
  // Second, so that the files that both use are cached as the daemon uses them.
  const replay = ['wifi', 'replay', CAPTURE, ...CAPTURE_KEY, '--out', '/dev/null'];
  spawnSync(process.execPath, [join(folder, 'main.js'), ...replay], options);
}

async function startDaemon(folder: string, options: SpawnOptions): Promise<void> {
  const state = mkdtempSync(join(tmpdir(), 'dashbridge-warm-up-'));
  // Opening /dev/ptmx makes a new pseudo-terminal, which nobody reads.
  const flags = ['--port', '/dev/ptmx', '--phone', 'none', '--listen', 'off', '--state-dir', state];
  const daemon = spawn(
    process.execPath,
    [join(folder, 'main.js'), 'run', '--config', 'deploy/config.toml', ...flags],
    options,
  );
  const ended = once(daemon, 'close');
  const isCached = (name: string): boolean => existsSync(join(folder, `${name}.cache`));
  while (daemon.exitCode === null && !daemon.killed && !START_CHUNKS.every(isCached))
    await sleep(POLL_MS);
  daemon.kill('SIGKILL');
  await ended;
  rmSync(state, { recursive: true, force: true });
}
