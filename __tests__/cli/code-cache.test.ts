import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join, resolve } from 'node:path';

import { expect, test } from '@jest/globals';

import { START_CHUNKS } from '../../cli/code-cache.js';
import { readTrusted, writeTrusted } from '../../io/kernel/trusted-file.js';
import { openPseudoTerminal } from '../../scripts/pseudo-terminal.js';
import { scratchFolder } from '../support/scratch.js';

const FILES = START_CHUNKS.map((name) => `${name}.cache`).sort();
const ANNOUNCE = '1804ff0201e0';

/** A copy of the built command, with or without the cache that the build made. */
function install({ withCache = false } = {}) {
  const home = scratchFolder();
  const filter = (path) => withCache || !path.endsWith('.cache');
  fs.cpSync('dist/cli', join(home, 'cli'), { recursive: true, filter });
  fs.chmodSync(join(home, 'cli'), 0o755);
  fs.symlinkSync(resolve('node_modules'), join(home, 'node_modules'));
  const caches = join(home, 'caches/dashbridge');

  async function start({ XDG_CACHE_HOME = join(home, 'caches'), nodeFlags = [] } = {}) {
    const { path, farEnd, close } = openPseudoTerminal();
    const flags = ['--port', path, '--phone', 'none', '--listen', 'off', '--state-dir', home];
    const daemon = spawn(
      process.execPath,
      [...nodeFlags, join(home, 'cli/main.js'), 'run', '--config', 'deploy/config.toml', ...flags],
      { env: { XDG_CACHE_HOME }, stdio: 'ignore' },
    );
    const ended = once(daemon, 'close');
    const [first] = await Promise.race([once(farEnd, 'data'), ended]);
    daemon.kill();
    const [status] = await ended;
    close();
    expect([first?.toString('hex').slice(0, ANNOUNCE.length), status]).toEqual([ANNOUNCE, 0]);
  }

  /** The caches that a start found no use for, and so made anew. */
  async function remadeBy(options) {
    const stamps = () => FILES.map((name) => fs.lstatSync(join(caches, name)).ctimeMs);
    const before = stamps();
    await start(options);
    return FILES.filter((_name, index) => stamps()[index] !== before[index]);
  }
  return { home, caches, start, remadeBy };
}

test("the build's own cache serves, so none is made for the user", async () => {
  const { caches, start } = install({ withCache: true });
  await start();
  expect(fs.existsSync(caches)).toBe(false);
});

test('two first starts at once leave a whole cache, and only what is unfit is made again', async () => {
  const { home, caches, start, remadeBy } = install();
  await Promise.all([start(), start()]);
  expect(fs.readdirSync(caches).sort()).toEqual(FILES);
  expect(await remadeBy()).toEqual([]);

  const damaged = fs.readFileSync(join(caches, 'daemon.cache'));
  fs.writeFileSync(join(caches, 'daemon.cache'), damaged.fill(0xff, 5_000, 50_000));
  fs.truncateSync(join(caches, 'radio.cache'), 2);
  fs.chmodSync(join(caches, 'kernel.cache'), 0o666);
  // Of the same length, which is all that V8 itself checks.
  const source = fs.readFileSync(join(home, 'cli/command.js'), 'utf8');
  fs.writeFileSync(join(home, 'cli/command.js'), source.replace('the bridge', 'the BRIDGE'));
  expect(await remadeBy()).toEqual([
    'command.cache',
    'daemon.cache',
    'kernel.cache',
    'radio.cache',
  ]);

  // V8 refuses a cache from other flags as it does one from another version.
  expect(await remadeBy({ nodeFlags: ['--no-opt'] })).toEqual(FILES);
});

test('with nowhere to write a cache, it starts all the same', async () => {
  const { home, start } = install();
  await start({ XDG_CACHE_HOME: '/dev/null/caches' });
  expect(fs.readdirSync(join(home, 'cli')).filter((name) => name.includes('.cache'))).toEqual([]);
});

function trustedFile() {
  const folder = join(scratchFolder(), 'new/folder');
  const path = join(folder, 'code');
  writeTrusted(path, () => Buffer.from('mine'));
  expect(readTrusted(path).toString()).toBe('mine');
  return { folder, path };
}

test('no file is read or written where another user could have put it', () => {
  const { folder, path } = trustedFile();
  fs.symlinkSync(path, join(folder, 'link'));
  expect(readTrusted(join(folder, 'link'))).toBeUndefined();
  fs.chmodSync(folder, 0o777);
  expect(readTrusted(path)).toBeUndefined();
  writeTrusted(join(folder, 'more'), () => Buffer.from('mine'));
  expect(fs.existsSync(join(folder, 'more'))).toBe(false);
});

(process.geteuid() === 0 ? test : test.skip)("another user's file is not read", () => {
  const { path } = trustedFile();
  fs.chownSync(path, 12_345, 12_345);
  expect(readTrusted(path)).toBeUndefined();
});
