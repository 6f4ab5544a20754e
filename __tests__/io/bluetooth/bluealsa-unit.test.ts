import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@jest/globals';

import { scratchFolder } from '../../support/scratch.js';

const PROFILES = '-p a2dp-sink -p a2dp-source -p hfp-hf';

test.each([
  ['4.0', 'bluealsa', '--syslog', PROFILES],
  ['4.3', 'bluealsa', '--loglevel=LEVEL', `${PROFILES} --loglevel=warning`],
  ['after 4.3', 'bluealsad', '--loglevel=LEVEL', `${PROFILES} --loglevel=warning`],
])(
  "the drop-in keeps callers' numbers out of the log of BlueALSA %s",
  (_, name, help, expected) => {
    const folder = scratchFolder();
    const program = join(folder, name);
    const script = `#!/bin/sh\nif [ "$1" = --help ]; then echo '  ${help}'; else echo "$@"; fi`;
    writeFileSync(program, script, { mode: 0o755 });
    const [, command] = /^ExecStart=(.+)$/m.exec(readFileSync('deploy/bluealsa.conf', 'utf8'));

    const asSystemdRunsIt = command.replaceAll('/usr/bin', folder).replaceAll('$$', '$');

    expect(execSync(asSystemdRunsIt, { encoding: 'utf8' }).trim()).toBe(expected);
  },
);
