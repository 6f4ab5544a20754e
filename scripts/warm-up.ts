import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { CACHED_CHUNKS } from '../cli/code-cache.js';

const LIMIT_MS = 10_000;
const POLL_MS = 20;

/** Starts the bundled daemon once, to leave V8's code cache beside it. Without one, its first run makes it. */
export async function warmUp(folder: string): Promise<void> {
  const state = mkdtempSync(join(tmpdir(), 'dashbridge-warm-up-'));
  // Opening /dev/ptmx makes a new pseudo-terminal, which nobody reads.
  const flags = ['--port', '/dev/ptmx', '--phone', 'none', '--listen', 'off', '--state-dir', state];
  const daemon = spawn(
    process.execPath,
    [join(folder, 'main.js'), 'run', '--config', 'deploy/config.toml', ...flags],
    {
      stdio: 'ignore',
      timeout: LIMIT_MS,
      env: { ...process.env, CACHE_DIRECTORY: resolve(folder) },
    },
  );
  const ended = once(daemon, 'close');
  const isCached = (name: string): boolean => existsSync(join(folder, `${name}.cache`));
  while (daemon.exitCode === null && !daemon.killed && !CACHED_CHUNKS.every(isCached))
    await sleep(POLL_MS);
  daemon.kill('SIGKILL');
  await ended;
  rmSync(state, { recursive: true, force: true });
}
