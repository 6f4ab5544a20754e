import { expect, test } from '@jest/globals';

import { runCli } from '../../support/cli.js';
import { configFile } from '../../support/config-file.js';
import { describeNeeding } from '../../support/needs.js';
import { PI_SOUND_CARDS, scratchHost } from '../../support/scratch-host.js';
import { tone } from '../../support/tone.js';

async function soundChecks(host, speaker, microphone = 'default') {
  const config = configFile(
    `http.listen = "off"\nbluetooth.alsa_device = "${speaker}"\ntelephone.microphone = "${microphone}"`,
  );
  const { stdout } = await runCli(['doctor', '--config', config, '--port', '/dev/none'], {
    env: host.env,
  });
  return stdout
    .match(/^\S+ +(Speaker|Microphone) .*(\n +→.*)?/gm)
    .map((text) => text.replace(/\s+/g, ' '));
}

describeNeeding(['aplay'], "with ALSA's own programs", () => {
  test('a speaker and a microphone that open pass, and the level is told', async () => {
    const host = scratchHost();
    host.useAlsa(tone(16_000));

    expect(await soundChecks(host, 'speaker', 'microphone')).toEqual([
      'ok Speaker speaker opens',
      'ok Microphone microphone opens, and hears -11 dB',
    ]);
  });

  test('names that do not open fail, though a good card is plugged in', async () => {
    const host = scratchHost(PI_SOUND_CARDS);
    host.useAlsa();

    expect(await soundChecks(host, 'speeker')).toEqual([
      expect.stringMatching(
        /^FAULT Speaker speeker does not open \(Unknown PCM speeker\) → .*: plughw:CARD=Device, /,
      ),
      expect.stringMatching(/^warning Microphone default does not open .*: plughw:CARD=Device$/),
    ]);
  });
});

const onCard = (number) =>
  `echo "Slave: Hardware PCM card ${number} 'name' device 0 subdevice 0" >&2`;

test.each([
  ['default', onCard(0), /^FAULT Speaker default leads to HDMI/],
  [
    'default',
    onCard(1),
    /^warning Speaker default leads to bcm2835 Headphones, and not to the USB card/,
  ],
  ['default', onCard(2), /^ok Speaker default \(USB Audio Device\) opens/],
  ['plughw:CARD=vc4hdmi0', onCard(0), /^ok/],
  ['plughw:2', onCard(2), /^warning .* → Name it plughw:CARD=Device/],
  [
    'plughw:CARD=Device',
    'echo "aplay: main:831: audio open error: Device or resource busy" >&2; exit 1',
    /^FAULT .* is in use by mpd/,
  ],
])('on a Pi, %s where aplay does: %s', async (device, aplay, expected) => {
  const host = scratchHost({
    ...PI_SOUND_CARDS,
    'proc/asound/card2/pcm0p/sub0/status': 'state: RUNNING\nowner_pid   : 77\n',
    'proc/77/status': 'Name:\tmpd\nPPid:\t1\n',
  });
  host.standIn('aplay', aplay);

  expect((await soundChecks(host, device))[0]).toMatch(expected);
});
