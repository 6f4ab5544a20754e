// The real bluealsa-aplay runs in the lab. Here a script has the habits of its versions.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, describe, expect, test } from '@jest/globals';
import { firstValueFrom } from 'rxjs';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { bluealsaSpeaker, FLOW_CHECK_MS } from '../../../io/bluetooth/bluealsa-speaker.js';
import { SoundCard } from '../../../io/kernel/sound-card.js';
import { eventually } from '../../support/eventually.js';
import { isRunning } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';
import { speakerPortContract } from './speaker-contract.js';

/** What each version's utils/aplay/aplay.c prints. Either stays alive after it. */
const COMPLAINTS = {
  '4.0': {
    busy: "W: Couldn't open PCM: Open PCM: Device or resource busy",
    unplugged: "E: Couldn't write to PCM: No such device",
  },
  '4.3': {
    busy: "W: Couldn't open ALSA playback PCM: Open PCM: Device or resource busy",
    unplugged: 'E: ALSA playback PCM write error: No such device',
  },
};
/** Only built-in commands, so that it reads nothing but samples. */
const PLAY = `while :; do
  [ -e stream ] || continue
  if [ -s complaint ]; then read -r text <complaint; echo "bluealsa-aplay: $text" >&2; exec /bin/sleep 600; fi
  read -r samples <stream; : >heard
done`;

const { PATH } = process.env;
let port;
afterEach(() => {
  port.close();
  process.env.PATH = PATH;
});

function speakerWith(script: string | undefined, device = 'hw:1') {
  const folder = (process.env.PATH = scratchFolder());
  const file = (name: string) => join(folder, name);
  if (script) {
    const text = `#!/bin/sh\ncd ${folder}\nprintf '%s\\n' $$ "$@" >record\n${script}`;
    writeFileSync(file('bluealsa-aplay'), text, { mode: 0o755 });
  }
  const [clock, card] = [new VirtualClock(), new SoundCard()];
  port = bluealsaSpeaker(clock, card, device);
  const recorded = () => {
    const [pid, ...args] = readFileSync(file('record'), 'utf8').trim().split('\n');
    expect(args).toHaveLength(3);
    return { pid: Number(pid), args };
  };
  const failure = firstValueFrom(port.events, { defaultValue: {} }).then(({ detail }) => detail);
  const play = () => port.commands['speaker.start']({ address: '00:11:22:33:44:55' });
  return { clock, card, file, recorded, failure, play };
}

describe.each(Object.entries(COMPLAINTS))('with the habits of %s', (_, complaints) => {
  speakerPortContract(() => {
    const { clock, file, recorded } = speakerWith(PLAY);
    const events = [];
    port.events.subscribe((event) => events.push(event));
    return {
      port,
      events,
      /** Since it was last asked. */
      isHeard() {
        const wasHeard = existsSync(file('heard'));
        rmSync(file('heard'), { force: true });
        return wasHeard && !readFileSync(`/proc/${recorded().pid}/stat`, 'utf8').includes(') T ');
      },
      setCard: (state) => writeFileSync(file('complaint'), complaints[state] ?? ''),
      killPlayer: () => process.kill(recorded().pid, 'SIGKILL'),
      hangPlayer: () => process.kill(recorded().pid, 'SIGSTOP'),
      setStreaming: (on) =>
        on ? writeFileSync(file('stream'), 'samples\n') : rmSync(file('stream')),
      until: (check) =>
        eventually(() => {
          clock.advance(FLOW_CHECK_MS);
          check();
        }),
    };
  });
});

test('it plays one phone on the device as it is spelt, until it is stopped', async () => {
  const { play, recorded } = speakerWith('exec /bin/sleep 600', 'plug:"a b"; $x');
  play();
  const { pid, args } = await eventually(recorded);

  port.commands['speaker.stop']();

  expect(args).toEqual(['--profile-a2dp', '--pcm=plug:"a b"; $x', '00:11:22:33:44:55']);
  await eventually(() => expect(isRunning(pid)).toBe(false));
});

test('the player has ended before a call gets the card, and another starts afterwards', async () => {
  const { play, recorded, card } = speakerWith('exec /bin/sleep 600');
  play();
  const { pid } = await eventually(recorded);

  const wasRunning = new Promise((resolve) =>
    card.claim('call', async () => resolve(isRunning(pid))),
  );

  expect(await wasRunning).toBe(false);
  await eventually(() => expect(recorded().pid).not.toBe(pid));
});

test.each([
  ['is missing', undefined, /not found; install bluez-alsa-utils/],
  ['ends', 'echo "no bus" >&2; exit 3', /ended with status 3: no bus$/],
  [
    'cannot open the device',
    `echo "W: Couldn't open PCM: No such file" >&2; exec /bin/sleep 600`,
    /No such file; check bluetooth.alsa_device \("hw:1"\)/,
  ],
])('a player that %s is reported with the cause', async (_, script, cause) => {
  const { play, failure } = speakerWith(script);
  play();
  expect(await failure).toMatch(cause);
});
