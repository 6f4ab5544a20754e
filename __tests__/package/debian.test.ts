import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

import { beforeAll, expect, test } from '@jest/globals';

import { describeNeeding } from '../support/needs.js';
import { scratchFolder } from '../support/scratch.js';
import { scratchHost } from '../support/scratch-host.js';

const run = (program, ...words) =>
  execFileSync(program, words, {
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, npm_config_offline: 'true' },
  });
const build = (architecture) =>
  run('npm', 'run', '--silent', 'deb', '--', architecture, scratchFolder()).trim();

function scratchRoot() {
  const root = scratchFolder();
  const files = {
    'var/lib/dpkg/status': '',
    'etc/passwd': 'root:x:0:0::/root:/bin/sh\n',
    'etc/group': 'root:x:0:\ndialout:x:20:\naudio:x:29:\n',
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  const options = [
    `--root=${root}`,
    `--log=${root}/dpkg.log`,
    '--force-script-chrootless',
    '--force-depends',
  ];
  return {
    path: (file) => join(root, file),
    read: (file) => readFileSync(join(root, file), 'utf8'),
    dpkg: (...words) => run('dpkg', ...options, ...words),
  };
}

describeNeeding(['root', 'dpkg-deb', 'systemd-analyze'], 'the Debian package', () => {
  const ENABLED = 'etc/systemd/system/multi-user.target.wants/dashbridge.service';
  let deb;
  beforeAll(() => void (deb = build('amd64')), 300_000);

  test('installs a user, an enabled service and a command that accepts the packaged config', () => {
    const root = scratchRoot();
    expect(root.dpkg('--install', deb)).toContain('sudo dashbridge setup');

    expect(root.read('etc/passwd')).toMatch(/^dashbridge:.*nologin$/m);
    expect(root.read('etc/group')).toContain('dialout:x:20:dashbridge\naudio:x:29:dashbridge\n');
    expect(readlinkSync(root.path(ENABLED))).toMatch(/systemd\/system\/dashbridge.service$/);
    expect(statSync(root.path('etc/dashbridge/config.toml')).mode & 0o777).toBe(0o640);

    // With D-Bus pointed nowhere and a device that is no port, the doctor loads both native modules.
    const host = scratchHost({ 'dev/null': '' }, { 'bin/node': process.execPath });
    const config = root.read('etc/dashbridge/config.toml');
    host.write('etc/dashbridge/config.toml', config.replace(/^# listen = .*/m, 'listen = "off"'));
    const { stdout, stderr } = spawnSync(
      root.path('usr/bin/dashbridge'),
      ['doctor', '--port', '/dev/null'],
      {
        encoding: 'utf8',
        env: host.env,
      },
    );
    expect(stderr).toBe('');
    expect(stdout).toMatch(
      /Cannot use D-Bus.*ENOENT[^]*\/dev\/null cannot be used as a serial port/,
    );
  });

  test('systemd finds nothing wrong with the unit, and little exposed', () => {
    const root = scratchRoot();
    root.dpkg('--install', deb);
    for (const unit of readdirSync('/usr/lib/systemd/system').filter((name) =>
      name.endsWith('.target'),
    )) {
      cpSync(join('/usr/lib/systemd/system', unit), root.path(`usr/lib/systemd/system/${unit}`), {
        dereference: true,
      });
    }
    const analyze = (...words) =>
      spawnSync('systemd-analyze', [`--root=${root.path('')}`, ...words, 'dashbridge.service'], {
        encoding: 'utf8',
      });

    expect(analyze('verify', '--man=no')).toMatchObject({ status: 0, stderr: '' });
    expect(analyze('security', '--offline=yes', '--threshold=30').status).toBe(0);
  });

  test('an upgrade and a removal keep the config and the state, and a purge leaves nothing', () => {
    const root = scratchRoot();
    root.dpkg('--install', deb);
    mkdirSync(root.path('var/lib/dashbridge'));
    const kept = ['etc/dashbridge/config.toml', 'var/lib/dashbridge/state.json'];
    for (const file of kept) writeFileSync(root.path(file), '# mine');

    root.dpkg('--install', deb);
    root.dpkg('--remove', 'dashbridge');
    expect(kept.map(root.read)).toEqual(['# mine', '# mine']);

    root.dpkg('--purge', 'dashbridge');
    const left = readdirSync(root.path(''), { recursive: true }).filter((file) =>
      file.includes('dashbridge'),
    );
    expect([left, existsSync(root.path('usr/bin'))]).toEqual([[], false]);
  });

  test('the arm64 package holds native modules for arm64, and for nothing else', () => {
    const folder = scratchFolder();
    run('dpkg-deb', '--extract', build('arm64'), folder);
    const modules = readdirSync(folder, { recursive: true }).filter((file) =>
      file.endsWith('.node'),
    );
    const AARCH64 = 183;
    const elfMachine = (file) => readFileSync(join(folder, file)).readUInt16LE(18);

    expect(modules.join()).toMatch(/koffi-linux-arm64/);
    expect(modules.join()).toMatch(/bindings-cpp.armv8.glibc/);
    expect(new Set(modules.map(elfMachine))).toEqual(new Set([AARCH64]));
  }, 300_000);
});
