import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { carOnCable } from './car.js';
import { eventually, logFile } from './services.js';

/**
 * The built daemon on hci0, with a simulated car at the far end of a pseudo-terminal. Its ALSA
 * device is a file, unless one is named. `config` is further TOML, after the keys of the `[bluetooth]` table.
 */
export function startDaemon({
  car: model = 'e46-cd53',
  config = '',
  env = {},
  alsaDevice = '',
} = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'daemon-'));
  const soundFile = join(folder, 'sound.raw');
  const configFile = join(folder, 'config.toml');
  writeFileSync(
    configFile,
    `[bluetooth]\nadapter = "hci0"\nalsa_device = "${alsaDevice || `file:'${soundFile}',raw`}"\n${config}`,
  );
  const { car, path, finishGesture, unplug } = carOnCable(model);
  const child = spawn(
    process.execPath,
    [
      ...['dist/cli/main.js', 'run', '--port', path, '--phone', 'bluez', '--listen', 'off'],
      ...['--config', configFile, '--state-dir', folder, '--log-level', 'debug'],
    ],
    { stdio: ['ignore', 'ignore', 'pipe'], env: { ...process.env, ...env } },
  );
  const ended = once(child, 'exit');
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text) => {
    log += text;
    appendFileSync(logFile('dashbridge'), text);
  });

  return {
    car,
    finishGesture,
    soundFile,
    pid: child.pid!,
    log: () => log,
    /** Waits for a line in its log. */
    logged: (pattern: RegExp) => eventually(() => assert.match(log, pattern)),
    /** Resolves with its exit status. */
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      const [status] = await ended;
      unplug();
      return status;
    },
  };
}
