// One story, told in order: the Debian package under a real systemd and udev. `npm run test:appliance` runs it.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { after, before, describe, test } from 'node:test';

import { findProgram } from '../../io/kernel/find-program.js';
import { setUpBench } from './rig/bench.js';
import { releasedPackage } from './rig/cache.js';
import { firstDay } from './steps/first-day.js';
import { mishaps } from './steps/mishaps.js';
import { packageLife } from './steps/package-life.js';

const HOST_PACKAGES = {
  mmdebstrap: 'mmdebstrap',
  'qemu-system-x86_64': 'qemu-system-x86',
  'qemu-img': 'qemu-utils',
};

if (process.geteuid?.() !== 0 || process.arch !== 'x64') {
  console.error('The appliance test builds a Debian system, and needs root on Debian 12, amd64');
  process.exit(2);
}

describe('the appliance', () => {
  let bench;
  let isOnCourse = true;

  before(async () => {
    const missing = Object.entries(HOST_PACKAGES).flatMap(([program, name]) =>
      findProgram(program) ? [] : name,
    );
    if (missing.length > 0) {
      execFileSync('apt-get', ['-qq', 'update']);
      execFileSync('apt-get', ['-qq', 'install', '--no-install-recommends', ...missing]);
    }
    bench = await setUpBench();
    const built = execFileSync('npm', ['run', '--silent', 'deb', '--', 'amd64', bench.folder]);
    bench.packages = {
      current: bench.share(String(built).trim(), 'current.deb'),
      released: bench.share(releasedPackage(), 'released.deb'),
    };
    [bench.phone] = await Promise.all([bench.startPhone(), bench.boot()]);
  });

  after(async () => {
    await bench.tearDown();
    if (isOnCourse) rmSync(bench.folder, { recursive: true });
    else console.log(`The guests' logs and disks are in ${bench.folder}`);
  });

  for (const [title, step] of Object.entries({ ...firstDay, ...mishaps, ...packageLife })) {
    test(title, async (context) => {
      if (!isOnCourse) return context.skip('an earlier step failed');
      isOnCourse = false;
      await step(bench, (message: string) => context.diagnostic(message));
      isOnCourse = true;
    });
  }
});
