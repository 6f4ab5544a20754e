import { execFileSync } from 'node:child_process';
import { renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, expect, test } from '@jest/globals';

import { fromHex, toHex } from '../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../scripts/pseudo-terminal.js';
import { runCli, startCli } from '../support/cli.js';
import { eventually } from '../support/eventually.js';
import { describeNeeding } from '../support/needs.js';
import { scratchFolder } from '../support/scratch.js';

const ANNOUNCE = '18 04 FF 02 01 E0';
const PLAY = '68 05 18 38 03 00 4E';
const PLAYING = '18 0A 68 39 02 09';

const unplugs = [];
afterEach(() => unplugs.splice(0).forEach((unplug) => unplug()));

/** An adapter that echoes, under a name that comes and goes as udev's does. */
function plugIn(name) {
  const { path, farEnd, close } = openPseudoTerminal();
  let heard = '';
  farEnd.on('data', (bytes) => {
    heard += `${toHex(bytes)} `;
    farEnd.write(bytes);
  });
  symlinkSync(path, name);
  const hears = (hex) => eventually(() => expect(heard).toContain(hex));
  const unplug = () => {
    close();
    rmSync(name, { force: true });
  };
  unplugs.push(unplug);
  return {
    hears,
    unplug,
    isAnswered() {
      heard = '';
      farEnd.write(fromHex(PLAY));
      return hears(PLAYING);
    },
  };
}

const daemonOn = (port, listen = 'off') => [
  'run',
  '--port',
  port,
  '--phone',
  'sim',
  '--listen',
  listen,
];

test('the adapter comes late, is unplugged and comes back', async () => {
  const port = join(scratchFolder(), 'ibus');
  const daemon = startCli(daemonOn(port));
  await daemon.printed(/Waiting for the adapter/);

  for (let times = 0; times < 2; times++) {
    const adapter = plugIn(port);
    await adapter.hears(ANNOUNCE);
    await adapter.isAnswered();
    adapter.unplug();
  }

  expect((await daemon.stop()).status).toBe(0);
});

test('a second daemon on the port is refused, and a killed one leaves no lock', async () => {
  const port = join(scratchFolder(), 'ibus');
  const adapter = plugIn(port);
  const first = startCli(daemonOn(port));
  await adapter.hears(ANNOUNCE);

  expect(await runCli(daemonOn(port))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^dashbridge: .* is in use by another program.*\n$/),
  });
  await adapter.isAnswered();

  await first.stop('SIGKILL');
  await startCli(daemonOn(port, '127.0.0.1:0')).printed(/http:/);
  await adapter.isAnswered();
});

describeNeeding(['faketime'], 'a Pi with no real-time clock', () => {
  test('the date jumps by years both ways, and the radio is answered', async () => {
    const [port, dateFile] = ['ibus', 'date'].map((name) => join(scratchFolder(), name));
    const setYear = (year) => {
      writeFileSync(`${dateFile}.new`, `@${year}-06-01 12:00:00`);
      renameSync(`${dateFile}.new`, dateFile);
    };
    setYear(2026);
    const env = {
      LD_PRELOAD: execFileSync('faketime', ['-m', '-f', '+0', 'printenv', 'LD_PRELOAD'], {
        encoding: 'utf8',
      }).trim(),
      FAKETIME_TIMESTAMP_FILE: dateFile,
      FAKETIME_CACHE_DURATION: '1',
      FAKETIME_DONT_FAKE_MONOTONIC: '1',
    };
    const adapter = plugIn(port);
    const [url] = await startCli(daemonOn(port, '127.0.0.1:0'), { env }).printed(/http:\S+/);

    for (const year of [2037, 1999]) {
      setYear(year);
      await eventually(async () => {
        await adapter.isAnswered();
        expect((await fetch(`${url}healthz`)).headers.get('date')).toContain(`${year}`);
      });
      await adapter.isAnswered();
    }

    const actors = await (await fetch(`${url}api/actors`)).json();
    expect(actors.filter(({ machine }) => machine === 'supervisor')).toEqual([]);
  });
});
