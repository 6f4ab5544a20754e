import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, expect, test } from '@jest/globals';

import { BluezSystem } from '../../../../io/bluetooth/bluez/system.js';
import { variant } from '../../../../io/bluetooth/dbus/bus-connection.js';
import { bluealsaHandsFree, SET_UP_GRACE_MS } from '../../../../io/bluetooth/hfp/bluealsa-port.js';
import { realClock } from '../../../../io/kernel/real-clock.js';
import { ringTone } from '../../../../protocols/bluetooth/hfp/voice.js';
import { eventually } from '../../../support/eventually.js';
import { describeNeeding } from '../../../support/needs.js';
import { startPrivateBus } from '../../../support/private-bus.js';
import { childrenOf } from '../../../support/processes.js';
import { scratchFolder } from '../../../support/scratch.js';
import { fakeBluealsa, PHONE } from './fake-bluealsa.js';
import { hfpPortContract } from './port-contract.js';

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

const samples = (value: number, count = 200) =>
  Buffer.from(new Int16Array(count).fill(value).buffer);
const players = () => [...childrenOf(process.pid, 'aplay'), ...childrenOf(process.pid, 'arecord')];

/** Real time, except that nobody sits through the grace that a real BlueALSA needs. */
const clock = {
  now: () => realClock().now(),
  setTimeout: (callback, delay) =>
    realClock().setTimeout(callback, delay === SET_UP_GRACE_MS ? 20 : delay),
  clearTimeout: (handle) => realClock().clearTimeout(handle),
};

/** The real aplay and arecord, on ALSA's file plug-in in place of a sound card. */
async function start({ features, devices } = {}) {
  const folder = scratchFolder();
  const [played, spoken] = [join(folder, 'played'), join(folder, 'spoken')];
  // From a plain file, arecord would run on past the end at full speed.
  execFileSync('mkfifo', [spoken]);
  const microphone = openSync(spoken, 'r+');
  writeFileSync(microphone, samples(10_000, 10_000));
  cleanUps.push(() => closeSync(microphone));
  const bus = await startPrivateBus(folder);
  const bluealsa = await fakeBluealsa(bus.address, features);
  const system = new BluezSystem(clock, { busAddress: bus.address });
  const port = bluealsaHandsFree(system, {
    speaker: `file:FILE="${played}",FORMAT=raw`,
    microphone: `plug:{SLAVE {type file slave.pcm null file "/dev/null" infile "${spoken}"}}`,
    ...devices,
  });
  cleanUps.push(bus.stop, bluealsa.stop, () => system.close(), port.close);
  const events = [];
  port.events.subscribe((event) => events.push(event));
  await eventually(() => expect(system.settled).toBe(true));
  port.commands['hfp.attach']({ address: PHONE });
  await eventually(() => expect(events).not.toEqual([]));
  expect(events).toEqual([expect.objectContaining({ type: 'hfp.attached' })]);

  const phone = {
    say: (...lines) =>
      lines.forEach((line) =>
        bluealsa.ends.rfcomm.write(`\r\n${line.includes(':') ? '' : ':'}${line}\r\n`),
      ),
    commands: () => bluealsa.received('rfcomm').toString().split('\r'),
    setVoice: (isOpen: boolean) => bluealsa.speak(isOpen ? 20_000 : undefined),
  };
  return { port, events, address: PHONE, phone, bluealsa, played: () => readFileSync(played) };
}

describeNeeding(['dbus-daemon', 'aplay', 'arecord'], 'hands-free through BlueALSA', () => {
  hfpPortContract(start);

  test('the features are also read as the names that newer versions give', async () => {
    const { events } = await start({
      features: variant('as', ['voice-recognition', 'codec-negotiation']),
    });
    expect(events[0].features).toEqual(['voiceRecognition', 'codecNegotiation']);
  });

  test('the caller reaches the speaker and the microphone the caller, each at its gain, and only in a call', async () => {
    const { port, phone, bluealsa, played } = await start();
    port.commands['hfp.gains']({ speaker: 5, microphone: 12 });
    expect(players()).toEqual([]);
    phone.setVoice(true);
    await eventually(() => expect(played().includes(samples(2_000))).toBe(true));
    await eventually(() => expect(bluealsa.received('sink').includes(samples(5_012))).toBe(true));
    phone.setVoice(false);
    await eventually(() => expect([players(), bluealsa.ends.sink.destroyed]).toEqual([[], true]));
  });

  test("a change of codec opens the speaker again at that codec's rate", async () => {
    const { phone, bluealsa, events } = await start();
    phone.setVoice(true);
    await eventually(() => expect(events.at(-1).codec).toBe('cvsd'));
    bluealsa.chooseCodec('mSBC');
    await eventually(() => {
      expect(events.at(-1).codec).toBe('msbc');
      const commands = childrenOf(process.pid, 'aplay').map((pid) =>
        readFileSync(`/proc/${pid}/cmdline`, 'utf8'),
      );
      expect(commands).toEqual([expect.stringContaining('--rate=16000')]);
    });
  });

  test('a ring of its own reaches the speaker', async () => {
    const { port, played } = await start();
    port.commands['hfp.playRing']();
    await eventually(() => expect(played().includes(ringTone())).toBe(true));
  });

  test('a missing microphone is named, and the caller is still heard', async () => {
    const { phone, events, played } = await start({ devices: { microphone: 'nowhere' } });
    phone.setVoice(true);
    await eventually(() =>
      expect(events.at(-1).message).toMatch(
        /microphone "nowhere" failed: .+; check telephone.microphone/,
      ),
    );
    await eventually(() => expect(played().includes(samples(20_000))).toBe(true));
  });

  test('BlueALSA dying in a call ends the sound, and leaves no program running', async () => {
    const { phone, bluealsa, events } = await start();
    phone.setVoice(true);
    await eventually(() => expect(players()).toHaveLength(2));
    await bluealsa.stop();
    await eventually(() =>
      expect([players(), events.at(-1)]).toEqual([[], { type: 'hfp.voiceLink' }]),
    );
  });
});
