// One story, told in order: sound through the built daemon, the real BlueZ and BlueALSA, and a loopback card.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, test } from 'node:test';

import { childrenOf } from '../support/processes.js';
import { alsa, MICROPHONE, openCabin, SPEAKER } from './rig/cabin.js';
import { startDaemon } from './rig/daemon.js';
import { startGateway } from './rig/gateway.js';
import { peer } from './rig/peer.js';
import { cacheEndpoints, carSide, eventually, peerSide, startBluealsa } from './rig/services.js';
import { babble, silence, speakInto, tone } from './rig/sound.js';
import { openVoiceLink } from './rig/voice-link.js';

const MUSIC_HZ = 700;
const MUSIC_RATE = 48_000;
const CARD_STATUS = '/proc/asound/Loopback/pcm0p/sub0/status';

describe('voice', () => {
  let cabin, daemon, gateway, player, services, phone, music;

  const programs = (name: string) => childrenOf(daemon.pid, name);
  const callIs = (...statuses: string[]) =>
    eventually(() =>
      assert.deepEqual(
        gateway.calls().map(({ status }) => status),
        statuses,
      ),
    );

  /** The phone streams for as long as its player plays. */
  async function musicIsHeard() {
    await eventually(() => assert.equal(player.status, 'Playing'));
    await eventually(async () => {
      if (music?.destroyed === false) return;
      music = await peer.openSound();
      const song = tone(MUSIC_HZ, MUSIC_RATE);
      speakInto(music, () => song, { rate: MUSIC_RATE, channels: 2, packetMs: 50 });
    });
    return cabin.hears(MUSIC_HZ);
  }

  async function talkInTurns(phonePitch: number, driverPitch: number) {
    phone.voice = tone(phonePitch);
    await cabin.hears(phonePitch);
    [phone.voice, cabin.driver] = [silence, tone(driverPitch)];
    await phone.hears(driverPitch);
    cabin.driver = silence;
  }

  async function hangUp() {
    gateway.act({ type: 'sim.call.hangUp' });
    await phone.close();
    await musicIsHeard();
    assert.deepEqual([...programs('aplay'), ...programs('arecord')], []);
  }

  before(async () => {
    cacheEndpoints();
    cabin = openCabin();
    daemon = startDaemon({
      alsaDevice: SPEAKER,
      config: `[telephone]\nmicrophone = "${MICROPHONE}"\nphonebook = false\n`,
    });
    await eventually(() => assert.ok(carSide.adapter && peerSide.adapter, 'no adapters'));
    services = await Promise.all([
      startBluealsa(carSide, 'a2dp-sink', 'hfp-hf'),
      startBluealsa(peerSide, 'a2dp-source'),
      startGateway().then((started) => (gateway = started)),
    ]);
    player = await peer.startPlayer();
    daemon.car.ignition('on');
    await eventually(() => assert.equal(daemon.car.radio.hasChanger, true));
    daemon.car.radio.select('changer');
    await peer.registerAgent();
    await eventually(() => assert.equal(carSide.adapter!.properties.Discoverable, true));
    await peer.pair();
    await eventually(() => assert.equal(daemon.car.telephone.shown.lamps.green, 'on'));
  });

  after(async () => {
    cabin.close();
    await daemon.stop('SIGKILL');
    await Promise.all(services.map((service) => service.stop()));
  });

  test('the music plays', musicIsHeard);

  test("the bridge's ring takes the card from a phone that streams on", async () => {
    gateway.act({ type: 'sim.call.ring', number: '01632960002' });
    await cabin.hears(800);
    music.destroy();
  });

  test('an answered call is heard both ways', async () => {
    gateway.act({ type: 'sim.call.pickUp' });
    phone = openVoiceLink();
    await daemon.logged(/echo is being removed/);
    await talkInTurns(400, 1_200);
  });

  test('the music returns after it', hangUp);

  test('a second call is heard both ways', async () => {
    gateway.act({ type: 'sim.call.dial', number: '01632960002' });
    await callIs('alerting');
    music.destroy();
    gateway.act({ type: 'sim.call.pickUp' });
    phone = openVoiceLink();
    await daemon.logged(/(echo is being removed[^]*){2}/);
    await talkInTurns(600, 1_400);
  });

  test('a speaker that is looped to the microphone does not come back to the phone', async (t) => {
    [phone.voice, cabin.echoes] = [babble(), true];
    const down = await eventually(async () => {
      const [inCabin, onPhone] = await Promise.all([cabin.microphone.level(), phone.level()]);
      // The denoiser alone would take 15 dB.
      assert.ok(inCabin > 80 && inCabin - onPhone > 35, `${inCabin} dB came back as ${onPhone} dB`);
      return inCabin - onPhone;
    });
    t.diagnostic(`The echo was ${down.toFixed(0)} dB down`);
    // A dead microphone would have passed too.
    await talkInTurns(500, 1_600);
  });

  test('the music returns again, and nobody has found the card busy', async () => {
    await hangUp();
    assert.doesNotMatch(daemon.log(), /Open PCM|speaker ".*" failed/);
  });

  test('the music survives a killed player', async (t) => {
    const killed = await eventually(() => programs('bluealsa-aplay')[0] ?? assert.fail());
    process.kill(killed, 'SIGKILL');
    await daemon.logged(/bluealsa-aplay ended with SIGKILL/);
    t.diagnostic(`The music was back after ${await musicIsHeard()} ms of samples`);
  });

  test('a busy card is named in the log and on the radio, and the music survives it', async (t) => {
    music.destroy();
    let other;
    await eventually(() => {
      if (other?.exitCode !== null) other = alsa('aplay', SPEAKER, 400, '/dev/zero');
      assert.match(readFileSync(CARD_STATUS, 'utf8'), new RegExp(`owner_pid *: ${other.pid}\\n`));
    });
    const heard = musicIsHeard();
    await daemon.logged(/No sound: .*Device or resource busy/);
    await eventually(() => assert.equal(daemon.car.radio.display, 'No sound'));
    other.kill('SIGKILL');
    t.diagnostic(`The music was back after ${await cabin.hears(MUSIC_HZ)} ms of samples`);
    await heard;
  });
});
