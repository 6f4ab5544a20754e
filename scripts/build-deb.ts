// Builds the Debian package from dist/, for any architecture: npm run deb -- [arm64|armhf|amd64] [FOLDER]
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import manifest from '../package.json' with { type: 'json' };

const NODE_CPUS: Record<string, string | undefined> = {
  arm64: 'arm64',
  armhf: 'arm',
  amd64: 'x64',
};
const HOME = 'usr/lib/dashbridge';

const FILES = {
  dist: `${HOME}/dist`,
  'package.json': `${HOME}/package.json`,
  'deploy/debian': 'DEBIAN',
  // No conffile: setup changes the config, and dpkg would then stop every upgrade to ask about it.
  'deploy/config.toml': 'usr/share/dashbridge/config.toml',
  'deploy/route-call-sound': `${HOME}/route-call-sound`,
  'deploy/dashbridge.service': 'usr/lib/systemd/system/dashbridge.service',
  'deploy/dashbridge-stop.service': 'usr/lib/systemd/system/dashbridge-stop.service',
  'deploy/dashbridge-call-sound.service': 'usr/lib/systemd/system/dashbridge-call-sound.service',
  'deploy/bluealsa.conf': 'usr/lib/systemd/system/bluealsa.service.d/dashbridge.conf',
  'deploy/bluealsa-aplay.conf': 'usr/lib/systemd/system/bluealsa-aplay.service.d/dashbridge.conf',
  'deploy/dbus-policy.conf': 'usr/share/dbus-1/system.d/dashbridge.conf',
  'deploy/udev.rules': 'usr/lib/udev/rules.d/70-dashbridge.rules',
  'deploy/polkit.rules': 'usr/share/polkit-1/rules.d/60-dashbridge.rules',
  LICENSE: 'usr/share/doc/dashbridge/copyright',
  'README.md': 'usr/share/doc/dashbridge/README.md',
  docs: 'usr/share/doc/dashbridge/docs',
  examples: 'usr/share/doc/dashbridge/examples',
};

function run(program: string, words: string[], cwd?: string): string {
  return execFileSync(program, words, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

/** The native modules come prebuilt inside their packages, so no compiler or emulator is needed. */
function installDependencies(home: string, cpu: string): void {
  cpSync('package-lock.json', join(home, 'package-lock.json'));
  const target = ['--os=linux', '--libc=glibc', `--cpu=${cpu}`];
  run(
    'npm',
    [
      'ci',
      '--omit=dev',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--prefer-offline',
      ...target,
    ],
    home,
  );
  // These two name the registry that this machine happened to use.
  for (const lock of ['package-lock.json', 'node_modules/.package-lock.json'])
    rmSync(join(home, lock));

  // Most of the files, and none that runs: each costs a write to the Pi's card.
  const modules = join(home, 'node_modules');
  for (const entry of readdirSync(modules, { recursive: true, withFileTypes: true })) {
    if (entry.isFile() && /\.(map|[cm]?ts)$/.test(entry.name))
      rmSync(join(entry.parentPath, entry.name));
  }

  const prebuilds = join(home, 'node_modules/@serialport/bindings-cpp/prebuilds');
  for (const platform of readdirSync(prebuilds)) {
    if (platform !== `linux-${cpu}`) rmSync(join(prebuilds, platform), { recursive: true });
  }
}

function control(architecture: string, installedKiB: number): string {
  return `Package: dashbridge
Version: ${manifest.version}
Architecture: ${architecture}
Maintainer: The dashbridge authors
Installed-Size: ${installedKiB}
Depends: nodejs (>= 20.19), dbus, passwd, systemd, udev
Recommends: bluez, bluez-alsa-utils, bluez-obexd, alsa-utils, libspeexdsp1, polkitd
Suggests: mpv, ffmpeg, network-manager, dnsmasq-base
Section: sound
Priority: optional
Description: bridge between a classic BMW's I-Bus and a phone
 Plays a phone's music through the car's radio, and puts calls, titles and
 menus on the car's own buttons and displays.
`;
}

const [architecture = 'arm64', folder = '.'] = process.argv.slice(2);
const cpu = NODE_CPUS[architecture];
if (!cpu || !existsSync('dist/lib')) {
  console.error(
    cpu
      ? 'Run "npm run build" first'
      : `Cannot build for ${architecture}: choose arm64, armhf or amd64`,
  );
  process.exit(2);
}

const root = mkdtempSync(join(tmpdir(), 'dashbridge-deb-'));
try {
  for (const [from, to] of Object.entries(FILES)) {
    mkdirSync(dirname(join(root, to)), { recursive: true });
    // The code cache fits only the Node.js that made it. The service makes its own.
    cpSync(from, join(root, to), { recursive: true, filter: (path) => !path.endsWith('.cache') });
  }
  installDependencies(join(root, HOME), cpu);
  mkdirSync(join(root, 'usr/bin'));
  symlinkSync(`../lib/dashbridge/${manifest.bin.dashbridge}`, join(root, 'usr/bin/dashbridge'));
  writeFileSync(
    join(root, 'DEBIAN/control'),
    control(architecture, parseInt(run('du', ['-sk', root]), 10)),
  );
  run('chmod', ['-R', 'u+w,go=rX', root]);

  const file = join(folder, `dashbridge_${manifest.version}_${architecture}.deb`);
  run('dpkg-deb', ['--root-owner-group', '-Zgzip', '--build', root, file]);
  console.log(file);
} finally {
  rmSync(root, { recursive: true });
}
