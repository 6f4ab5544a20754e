import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

import { afterEach, beforeAll, expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { playerSubsystem } from '../../../actors/video/client/player-system.js';
import { realClock } from '../../../io/kernel/real-clock.js';
import { SoundCard } from '../../../io/kernel/sound-card.js';
import { ffmpegCodecs } from '../../../io/video/ffmpeg-decoders.js';
import { mpvOutput } from '../../../io/video/mpv-output.js';
import { createScreenPlayer } from '../../../io/video/players.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding } from '../../support/needs.js';
import { ffmpeg, numberedClip, numberOn } from '../../support/numbered-clip.js';
import { patientClock } from '../../support/patient-clock.js';
import { isRunning } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';
import { targetOf } from '../../support/socket-pair.js';

describeNeeding(['mpv', 'ffmpeg', 'ffprobe'], 'the real mpv', () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  const clip = at('-a: фильм 🎬 ${path}.mp4');
  const silent = { screen: 'none', audioDevice: 'none' } as const;
  let stop;
  beforeAll(() => void numberedClip(clip, 6));
  afterEach(() => stop());

  /** The engine on a real mpv, paused at the start of a file. */
  function paused(path, options = {}, keys = undefined, clock = realClock()) {
    const system = new ActorSystem(patientClock());
    const mpvOptions = [`--input-ipc-server=${at('ipc')}`];
    const output = mpvOutput(clock, ffmpegCodecs(), { ...silent, mpvOptions, ...options }, keys);
    system.connect('videoOutput', output);
    system.add(playerSubsystem(true));
    stop = () => system.stop();
    system.send({ type: 'video.open' });
    system.send({ type: 'video.playFile', path });
    system.send({ type: 'video.setPause', paused: true });
    const shows = (number) =>
      eventually(async () => {
        writeFileSync(at('shot.jpg'), (await output.picture()).bytes);
        const data = ffmpeg('-i', at('shot.jpg'), '-pix_fmt', 'gray', '-f', 'rawvideo', '-');
        expect(numberOn({ data, width: 160, height: 48 })).toBe(number);
      });
    const next = (type) => new Promise((resolve) => system.bus.stream(type).subscribe(resolve));
    return { system, shows, next };
  }

  /** Asks mpv itself, on a socket that the product knows nothing of. */
  async function askMpv(...command) {
    const socket = connect(at('ipc'));
    await once(socket, 'connect');
    socket.write(`${JSON.stringify({ command })}\n`);
    for await (const line of createInterface(socket)) {
      if (!line.includes('request_id')) continue;
      socket.destroy();
      return JSON.parse(line).data;
    }
  }

  test('paused, closes its sound device before a call gets the card, and opens it again afterwards', async () => {
    ffmpeg(
      '-i',
      clip,
      '-f',
      'lavfi',
      '-i',
      'sine',
      '-shortest',
      '-c:v',
      'copy',
      at('sounding.mp4'),
    );
    const soundCard = new SoundCard();
    const audioDevice = `alsa/file:FILE="${at('card')}",FORMAT=raw`;
    await paused(
      at('sounding.mp4'),
      { audioDevice, soundCard },
      undefined,
      new VirtualClock(),
    ).next('videoOutput.loaded');
    const descriptors = `/proc/${await askMpv('get_property', 'pid')}/fd`;
    const hasDevice = () =>
      readdirSync(descriptors).some((fd) => targetOf(fd, descriptors) === at('card'));
    await eventually(() => expect(hasDevice()).toBe(true));

    const wasBusy = new Promise((resolve) =>
      soundCard.claim('call', async () => resolve(hasDevice())),
    );

    expect(await wasBusy).toBe(false);
    await eventually(() => expect(hasDevice()).toBe(true));
  });

  test('shows the frame that was sought, black while blanked, and the same after a kill', async () => {
    const { system, shows, next } = paused(clip);
    await next('video.started');
    for (const positionMs of [5_000, 600, 3_080]) system.send({ type: 'video.seek', positionMs });
    await next('videoOutput.landed');
    await shows(77);

    system.send({ type: 'video.blanking', blanked: true });
    await shows(0);
    process.kill(await askMpv('get_property', 'pid'), 'SIGKILL');
    await next('video.started');
    await shows(0);

    system.send({ type: 'video.blanking', blanked: false });
    await shows(77);
  });

  test('seeks exactly in a stream that has no index', async () => {
    const { system, shows, next } = paused(numberedClip(at('broadcast.ts'), 6, '-an'));
    await next('video.started');
    system.send({ type: 'video.seek', positionMs: 3_080 });
    await shows(77);
  });

  test('takes the volume, the mute and another sound device, and passes on its window’s keys', async () => {
    const pressed = [];
    const { system, next } = paused(
      clip,
      {},
      { names: ['SPACE'], pressed: (name) => pressed.push(name) },
    );
    await next('video.started');
    const device = 'alsa/bluealsa:DEV=00:11:22:33:44:55';
    system.send({ type: 'video.setVolume', volume: 35 });
    system.send({ type: 'video.setMute', muted: true });
    system.send({ type: 'video.audioDevice', device });
    await askMpv('keypress', 'SPACE');

    const read = (name) => askMpv('get_property', name);
    await eventually(async () => {
      expect(await Promise.all(['volume', 'mute', 'audio-device'].map(read))).toEqual([
        35,
        true,
        device,
      ]);
      expect(pressed).toEqual(['SPACE']);
    });
    system.send({ type: 'video.audioDevice', device: null });
    await eventually(async () => expect(await read('audio-device')).toBe('auto'));
  });

  test('is replaced after SIGTERM too, and is gone after close', async () => {
    const { system, next } = paused(clip);
    await next('video.started');
    process.kill(await askMpv('get_property', 'pid'), 'SIGTERM');
    expect((await next('system.notice')).message).toMatch(/^mpv was ended by .*starting it again/);
    await next('video.started');

    const mpv = await askMpv('get_property', 'pid');
    expect(isRunning(mpv)).toBe(true);
    system.send({ type: 'video.close' });
    await eventually(() => expect(isRunning(mpv)).toBe(false));
  });

  test('names a cut file after playing it, and an option that it refuses', async () => {
    ffmpeg('-i', `file:${clip}`, '-c', 'copy', '-t', '0.4', at('whole.mkv'));
    writeFileSync(at('cut.mkv'), readFileSync(at('whole.mkv')).subarray(0, -400));
    const player = createScreenPlayer(silent);
    const misconfigured = createScreenPlayer({ ...silent, mpvOptions: ['--no-such-option'] });
    stop = () => Promise.all([player.dispose(), misconfigured.dispose()]);
    player.open();
    misconfigured.open();

    await player.playFile(at('cut.mkv'));
    await expect(player.untilEnd()).rejects.toThrow('cut.mkv is cut short');
    await expect(misconfigured.playFile(clip)).rejects.toThrow(/^mpv gave up: .*no-such-option/);
  });
});
