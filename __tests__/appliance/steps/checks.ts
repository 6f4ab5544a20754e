// What many steps look at.
import assert from 'node:assert/strict';

import { eventually } from '../rig/patience.js';

export const CONFIG = '/etc/dashbridge/config.toml';
export const STATE = '/var/lib/dashbridge/state.json';
const HALF_A_SECOND_OF_SOUND = 22_000;

/** As the owner types it: `pi` is no member of the bridge's group. */
export const asOwner = (command: string) => `runuser -u pi -- ${command}`;

/** With no terminal, any question of dpkg's is a failure. */
export const aptInstall = (file: string) => `DEBIAN_FRONTEND=noninteractive apt install -y ${file}`;

export async function doctor({ pi }, flags = '') {
  const { output } = await pi.attempt(asOwner(`sudo dashbridge doctor --json ${flags}`));
  const findings = output
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
  assert.ok(findings.length > 0, output);
  return Object.fromEntries(
    findings.map(({ check, status, detail }) => [check, `${status}: ${detail}`]),
  );
}

export async function askBridge({ pi }, path: string) {
  const token = `$(sed -n 's/^token = "\\(.*\\)"/\\1/p' ${CONFIG})`;
  return JSON.parse(
    await pi.run(`curl -sS -H "Authorization: Bearer ${token}" 127.0.0.1:8731${path}`),
  );
}

/** The radio asks the changer to play, and has its answer. A restart may first cost it the changer. */
export function radioIsAnswered({ car }) {
  return eventually(async () => {
    for (const source of car.radio.source === 'changer' ? ['tuner', 'changer'] : ['changer']) {
      assert.ok(car.radio.hasChanger, 'the radio knows no changer');
      const [seen, { drops }] = [car.bus.frames.length, car.radio];
      car.radio.select(source);
      const isAnswered = () =>
        car.bus.frames.slice(seen).some(({ hex }) => /^18 .. 68 39/.test(hex));
      await eventually(() => assert.ok(isAnswered() || car.radio.drops > drops, 'no answer'));
      assert.equal(car.radio.drops, drops);
    }
    assert.equal(car.radio.source, 'changer');
  });
}

export async function musicReachesUsbCard(bench) {
  const before = bench.loudFrames();
  await eventually(async () => {
    if (bench.car.radio.source !== 'changer') await radioIsAnswered(bench);
    await bench.phone.playTone();
    const heard = bench.loudFrames() - before;
    assert.ok(heard > HALF_A_SECOND_OF_SOUND, `${heard} frames of the tone have left the USB card`);
  });
}

/** From the kernel's line about the adapter to the announce on the cable, by the host's clock. */
export async function secondsToAnnounce(bench, consoleFrom = 0) {
  const { pi } = bench;
  const { text } = await pi.printed(/usb [\d-]+: SerialNumber: IBUS1234/, consoleFrom);
  const socket = /usb ([\d-]+):/.exec(text)![1];
  const { at } = await pi.printed(
    new RegExp(`usb ${socket}: .* now attached to ttyUSB`),
    consoleFrom,
  );
  return ((await bench.announced(at)) - at) / 1000;
}
