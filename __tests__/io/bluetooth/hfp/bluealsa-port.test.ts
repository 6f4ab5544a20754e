import { readFileSync } from 'node:fs';

import { afterEach, describe, expect, test } from '@jest/globals';

import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { BluezSystem } from '../../../../io/bluetooth/bluez/system.js';
import { bluealsaHandsFree } from '../../../../io/bluetooth/hfp/bluealsa-port.js';
import { SoundCard } from '../../../../io/kernel/sound-card.js';
import { bytesOf, ringTone } from '../../../../protocols/bluetooth/hfp/voice.js';
import { eventually } from '../../../support/eventually.js';
import { fakeBluealsa, PHONE, VERSIONS } from '../../../support/fake-bluealsa.js';
import { fileSoundCard } from '../../../support/file-sound-card.js';
import { describeNeeding } from '../../../support/needs.js';
import { startPrivateBus } from '../../../support/private-bus.js';
import { childrenOf } from '../../../support/processes.js';
import { scratchFolder } from '../../../support/scratch.js';
import { hfpPortContract } from './port-contract.js';

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

const BOTH = { speaker: true, microphone: true };
const NEITHER = { speaker: false, microphone: false };
/** Milliseconds of one value, at 8 kHz. */
const samples = (value: number, milliseconds = 40) => new Int16Array(8 * milliseconds).fill(value);
const millisecondsOf = (value: number, sound: Buffer) =>
  new Int16Array(new Uint8Array(sound).buffer).filter((sample) => sample === value).length / 8;

/** The real aplay and arecord, on a virtual clock that moves only while a test waits for something. */
async function start(version = '4.0', devices = {}) {
  const folder = scratchFolder();
  const clock = new VirtualClock();
  const alsa = fileSoundCard(folder);
  const bus = await startPrivateBus(folder);
  const bluealsa = await fakeBluealsa(bus.address, version);
  const system = new BluezSystem(clock, { busAddress: bus.address });
  const card = new SoundCard();
  const port = bluealsaHandsFree(system, { ...alsa, card, ...devices });
  cleanUps.push(alsa.close, bus.stop, bluealsa.stop, () => system.close(), port.close);
  const [events, commands, sent] = [[], [], []];
  port.events.subscribe((event) => events.push(event));
  bluealsa.commands.subscribe((line) => commands.push(line));
  bluealsa.sent.subscribe((bytes) => sent.push(bytes));

  let [farEnd, driver] = [undefined, undefined];
  const until = (check) =>
    eventually(() => {
      if (farEnd !== undefined) bluealsa.speak(samples(farEnd));
      if (driver !== undefined) alsa.speak(samples(driver));
      // A slow answer must not time out.
      if (Object.keys(system.bus.client.cookies).length === 0) clock.advance(100);
      return check();
    });
  await eventually(() => expect(system.settled).toBe(true));
  port.commands['hfp.attach']({ address: PHONE });
  await until(() => expect(events.some(({ type }) => type === 'hfp.result')).toBe(true));
  await until(() => expect(events.some(({ type }) => type === 'hfp.attached')).toBe(true));

  const commandLine = (pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  const running = (name) =>
    childrenOf(process.pid, name).filter((pid) => commandLine(pid).includes(folder));
  const phone = {
    say: bluealsa.say,
    commands: () => commands,
    setVoice(isOpen: boolean, value = 20_000) {
      bluealsa.setVoiceLink(isOpen ? 'CVSD' : undefined);
      farEnd = isOpen ? value : undefined;
    },
  };
  return {
    ...{
      port,
      events,
      address: PHONE,
      phone,
      bluealsa,
      alsa,
      card,
      clock,
      until,
      running,
      commandLine,
    },
    /** A voice link with both devices open, and a steady value from each end. */
    talk(fromPhone = 20_000, fromDriver = 10_000) {
      phone.setVoice(true, fromPhone);
      driver = fromDriver;
      port.commands['hfp.sound'](BOTH);
    },
    carHears: (value) =>
      until(() => expect(millisecondsOf(value, alsa.played())).toBeGreaterThan(0)),
    phoneHears: (value) =>
      until(() => expect(millisecondsOf(value, Buffer.concat(sent))).toBeGreaterThan(0)),
    programs: () => [...running('aplay'), ...running('arecord')],
    notices: () => events.flatMap(({ message }) => message ?? []),
  };
}

describeNeeding(['dbus-daemon', 'aplay', 'arecord'], 'hands-free through BlueALSA', () => {
  describe.each(VERSIONS)('%s', (version) => {
    hfpPortContract(() => start(version));

    test('the caller reaches the speaker and the microphone the caller, each at its gain, and only in a call', async () => {
      const { port, talk, carHears, phoneHears, programs, bluealsa, until } = await start(version);
      port.commands['hfp.gains']({ speaker: 5, microphone: 12 });
      expect(programs()).toEqual([]);
      talk();
      await carHears(2_000);
      await phoneHears(5_012);
      port.commands['hfp.sound'](NEITHER);
      await until(() => expect([programs(), bluealsa.isOpen('sink')]).toEqual([[], false]));
    });

    test('a voice link alone opens neither device', async () => {
      const { phone, events, until, programs, bluealsa } = await start(version);
      phone.setVoice(true);
      await until(() =>
        expect(events).toContainEqual({ type: 'hfp.voiceActivity', audible: true }),
      );
      expect([programs(), bluealsa.sinkOpenings]).toEqual([[], 0]);
    });

    test('a sink that is busy at first, and later taken away, is opened again', async () => {
      const { talk, bluealsa, until, notices, phoneHears } = await start(version);
      bluealsa.isSinkTaken = true;
      talk();
      await until(() =>
        expect(notices()).toEqual([expect.stringContaining('Device or resource busy')]),
      );
      bluealsa.isSinkTaken = false;
      await phoneHears(10_000);
      bluealsa.release('sink');
      await until(() => expect(bluealsa.sinkOpenings).toBe(2));
      talk(1, 7_000);
      await phoneHears(7_000);
    });
  });

  test("the answers to BlueALSA's own commands are over before the link is ours", async () => {
    const { events } = await start();
    expect(events.map(({ type }) => type)).toEqual(['hfp.result', 'hfp.attached']);
  });

  test('a gap in the samples opens nothing again', async () => {
    const { talk, phone, phoneHears, carHears, programs, events, until, bluealsa } = await start();
    talk();
    await Promise.all([carHears(20_000), phoneHears(10_000)]);
    const before = programs();
    phone.setVoice(false);
    await until(() => expect(events.at(-1)).toEqual({ type: 'hfp.voiceLink' }));
    talk(3_000, 4_000);
    await Promise.all([carHears(3_000), phoneHears(4_000)]);
    expect([programs(), bluealsa.sinkOpenings]).toEqual([before, 1]);
  });

  test('after the speaker has stood for 2 s, at most 160 ms of that time are still played', async () => {
    const { talk, carHears, running, bluealsa, alsa } = await start();
    talk();
    await carHears(20_000);
    const [aplay] = running('aplay');
    process.kill(aplay, 'SIGSTOP');
    await eventually(() => expect(readFileSync(`/proc/${aplay}/stat`, 'utf8')).toContain(') T '));
    for (let part = 0; part < 50; part++) {
      bluealsa.speak(samples(1_111));
      await eventually(() => expect(bluealsa.bytesWaitingIn('source')).toBe(0));
    }
    process.kill(aplay, 'SIGCONT');
    talk(2_222);
    await carHears(2_222);
    expect(millisecondsOf(1_111, alsa.played())).toBeLessThanOrEqual(160);
  });

  test("after BlueALSA has stood for 2 s, at most 160 ms of the microphone's sound wait for it", async () => {
    const { talk, bluealsa, alsa, until } = await start();
    bluealsa.isStalled = true;
    talk();
    await until(() => expect(bluealsa.bytesWaitingIn('sink')).toBeGreaterThan(0));
    for (let part = 0; part < 50; part++) {
      await eventually(() => expect(alsa.isDrained()).toBe(true));
      alsa.speak(samples(1_111));
    }
    expect(bluealsa.bytesWaitingIn('sink')).toBeLessThanOrEqual(samples(0, 160).byteLength);
  });

  test('a killed aplay and a killed arecord are replaced', async () => {
    const { talk, carHears, phoneHears, programs } = await start();
    talk();
    await Promise.all([carHears(20_000), phoneHears(10_000)]);
    for (const pid of programs()) process.kill(pid, 'SIGKILL');
    talk(3_000, 4_000);
    await Promise.all([carHears(3_000), phoneHears(4_000)]);
  });

  test("a change of codec opens the speaker again at that codec's rate", async () => {
    const { talk, bluealsa, events, until, running, commandLine } = await start('4.3');
    const codec = () => events.findLast(({ type }) => type === 'hfp.voiceLink').codec;
    talk();
    await until(() => expect(codec()).toBe('cvsd'));
    bluealsa.setVoiceLink('mSBC');
    await until(() => {
      expect(codec()).toBe('msbc');
      expect(running('aplay').map(commandLine)).toEqual([expect.stringContaining('--rate=16000')]);
    });
  });

  test('a ring of its own reaches the speaker, once the music has let go of the card', async () => {
    const { port, alsa, card, programs } = await start();
    const turns = [];
    card.claim('music', (letGo) => new Promise((close) => turns.push({ letGo, close })));
    port.commands['hfp.playRing']();
    expect([turns[0].letGo.aborted, programs()]).toEqual([true, []]);
    turns[0].close();
    await eventually(() => expect(turns).toHaveLength(2));
    expect(alsa.played().includes(bytesOf(ringTone()))).toBe(true);
  });

  test('a missing microphone is named once, and the caller is still heard', async () => {
    const { talk, until, notices, carHears } = await start('4.0', { microphone: 'nowhere' });
    talk();
    await until(() => expect(notices()).not.toEqual([]));
    await carHears(20_000);
    expect(notices()).toEqual([
      expect.stringMatching(/microphone "nowhere" failed: .+; check telephone.microphone/),
    ]);
  });

  test('BlueALSA dying in a call ends the sound, and leaves no program running', async () => {
    const { talk, bluealsa, events, until, programs, carHears } = await start('4.3');
    talk();
    await carHears(20_000);
    await until(() => expect(programs()).toHaveLength(2));
    await bluealsa.stop();
    await eventually(() =>
      expect([programs(), events.at(-1)]).toEqual([[], { type: 'hfp.voiceLink' }]),
    );
  });
});
