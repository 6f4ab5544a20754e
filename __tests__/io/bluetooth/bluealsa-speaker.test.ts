// The real bluealsa-aplay runs in __tests__/lab/music.lab.ts. Here a script plays its failures.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, expect, test } from '@jest/globals';
import { firstValueFrom } from 'rxjs';

import { bluealsaSpeaker } from '../../../io/bluetooth/bluealsa-speaker.js';
import { eventually } from '../../support/eventually.js';
import { isRunning } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';

const { PATH } = process.env;
afterEach(() => void (process.env.PATH = PATH));

function startSpeaker(script: string | undefined, device = 'hw:1') {
  const folder = (process.env.PATH = scratchFolder());
  const record = join(folder, 'record');
  if (script) {
    const text = `#!/bin/sh\nprintf '%s\\n' $$ "$@" >${record}\n${script}`;
    writeFileSync(join(folder, 'bluealsa-aplay'), text, { mode: 0o755 });
  }
  const port = bluealsaSpeaker(device);
  const failure = firstValueFrom(port.events).then(({ detail }) => detail);
  port.commands['speaker.start']({ address: '00:11:22:33:44:55' });
  const started = () =>
    eventually(() => {
      const [pid, ...args] = readFileSync(record, 'utf8').trim().split('\n');
      expect(args).toHaveLength(3);
      return { pid: Number(pid), args };
    });
  return { port, failure, started };
}

test('it plays one phone on the device as it is spelt, until it is stopped', async () => {
  const { port, started } = startSpeaker('exec /bin/sleep 600', 'plug:"a b"; $x');
  const { pid, args } = await started();

  port.commands['speaker.stop']();

  expect(args).toEqual(['--profile-a2dp', '--pcm=plug:"a b"; $x', '00:11:22:33:44:55']);
  await eventually(() => expect(isRunning(pid)).toBe(false));
});

test.each([
  ['is missing', undefined, /not found; install bluez-alsa-utils/],
  ['ends', 'echo "no bus" >&2; exit 3', /ended \(3\) no bus$/],
  [
    'cannot open the device',
    `echo "W: Couldn't open PCM: No such file" >&2; exec /bin/sleep 600`,
    /No such file; check bluetooth.alsa_device \("hw:1"\)/,
  ],
])('a player that %s is reported with the cause', async (_, script, cause) => {
  expect(await startSpeaker(script).failure).toMatch(cause);
});
