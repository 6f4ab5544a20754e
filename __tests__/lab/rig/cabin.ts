// The car's sound card, on the kernel's loopback driver. Like a USB card, it takes one player at a time.
import { execFileSync, spawn } from 'node:child_process';
import { PassThrough } from 'node:stream';

import { bytesOf, frameSplitter } from '../../../protocols/bluetooth/hfp/voice.js';
import { listenTo, RATE, silence } from './sound.js';

export const SPEAKER = 'plughw:Loopback,0,0';
export const MICROPHONE = 'plughw:Loopback,1,1';

export function alsa(
  program: 'aplay' | 'arecord',
  device: string,
  bufferMs: number,
  ...more: string[]
) {
  const format = ['-q', '-t', 'raw', '-f', 'S16_LE', '-r', String(RATE), '-F', '20000'];
  const args = [...format, '-B', String(bufferMs * 1_000), '-D', device, ...more];
  return spawn(program, args, { stdio: ['pipe', 'pipe', 'ignore'] });
}

/** The microphone hears the `driver`, and with `echoes` the speaker too. */
export function openCabin() {
  execFileSync('modprobe', ['snd-aloop']);
  const fromSpeaker = alsa('arecord', 'hw:Loopback,1,0', 400);
  const toMicrophone = alsa('aplay', 'hw:Loopback,0,1', 80);
  const air = new PassThrough();
  air.pipe(toMicrophone.stdin);
  const cabin = {
    ...listenTo(fromSpeaker.stdout),
    microphone: listenTo(air),
    driver: silence,
    echoes: false,
    close: () => [fromSpeaker, toMicrophone].forEach((program) => program.kill('SIGKILL')),
  };
  const split = frameSplitter(RATE);
  let position = 0;
  toMicrophone.stdin.on('error', () => undefined);
  fromSpeaker.stdout.on('data', (bytes) => {
    // What the guest's stalls heap up would lengthen the echo's way for good.
    for (const heard of split(bytes).slice(-4)) {
      const mixed = heard.map((sample) => (cabin.echoes ? sample : 0) + cabin.driver(position++));
      air.write(bytesOf(mixed));
    }
  });
  return cabin;
}
