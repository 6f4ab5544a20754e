// Narrowband sound for the voice tests: what is said, and what a listener makes of it.
import assert from 'node:assert/strict';

import { frameSplitter } from '../../../protocols/bluetooth/hfp/voice.js';
import { seededRandom } from '../../../protocols/kernel/random.js';
import { eventually } from './services.js';

export const RATE = 8_000;

/** A voice gives the sample for each position. */
export type Voice = (at: number) => number;

export const silence: Voice = () => 0;
export const tone =
  (pitch: number, rate = RATE): Voice =>
  (at) =>
    8_000 * Math.sin((2 * Math.PI * pitch * at) / rate);

/** Bursts of noise at the pace of syllables. A steady tone would not show its echo's delay. */
export function babble(): Voice {
  const random = seededRandom(1);
  return (at) => (at % 2_400 < 1_800 ? 12_000 * (random() - 0.5) : 0);
}

const energyOf = (frame: Int16Array) => frame.reduce((sum, sample) => sum + sample * sample, 0);

/** A pitch that is a multiple of 100 Hz fits a frame exactly. */
function isPitch(frame: Int16Array, pitch: number): boolean {
  let [cosine, sine] = [0, 0];
  frame.forEach((sample, at) => {
    cosine += sample * Math.cos((2 * Math.PI * pitch * at) / RATE);
    sine += sample * Math.sin((2 * Math.PI * pitch * at) / RATE);
  });
  const energy = energyOf(frame);
  const share = (2 * (cosine ** 2 + sine ** 2)) / frame.length / energy;
  return energy > frame.length * 300 ** 2 && share > 0.9;
}

/** Judges a stream by the samples that arrive from now on, however long they take. */
export function listenTo(stream: NodeJS.ReadableStream) {
  const split = frameSplitter(RATE);
  const listeners = new Set<(frame: Int16Array) => void>();
  stream.on('data', (bytes) =>
    split(bytes).forEach((frame) => listeners.forEach((hear) => hear(frame))),
  );

  async function listen(hear: (frame: Int16Array) => void, check: () => void) {
    listeners.add(hear);
    await eventually(check).finally(() => listeners.delete(hear));
  }

  return {
    /** Resolves after 300 ms of the pitch, with the milliseconds of other sound that came first. */
    async hears(pitch: number) {
      let [matching, before] = [0, 0];
      await listen(
        (frame) => (isPitch(frame, pitch) ? matching++ : matching === 0 && before++),
        () =>
          assert.ok(matching >= 30, `${matching} frames of ${pitch} Hz, after ${before} others`),
      );
      return 10 * before;
    },
    /** Of the next second of samples, in decibels. */
    async level() {
      const energies: number[] = [];
      await listen(
        (frame) => energies.push(energyOf(frame)),
        () => assert.ok(energies.length >= 100, 'no second of samples has come'),
      );
      return 10 * Math.log10(energies.reduce((sum, energy) => sum + energy, 1) / energies.length);
    },
  };
}

/** Writes a voice at the pace of the clock, in packets, until the stream ends. */
export function speakInto(
  stream,
  voice: () => Voice,
  { rate = RATE, channels = 1, packetMs = 15 } = {},
) {
  const packetFrames = (rate * packetMs) / 1_000;
  const start = performance.now();
  let sent = 0;
  const timer = setInterval(() => {
    const due = ((performance.now() - start) * rate) / 1_000;
    // A phone does not catch up on what it could not send.
    for (
      sent = Math.max(sent, Math.round(due) - 4 * packetFrames);
      sent < due;
      sent += packetFrames
    ) {
      const [say, packet] = [voice(), new Int16Array(packetFrames * channels)];
      for (let at = 0; at < packetFrames; at++)
        packet.fill(say(sent + at), at * channels, (at + 1) * channels);
      if (stream.writable && stream.writableLength === 0) stream.write(Buffer.from(packet.buffer));
    }
  }, packetMs);
  stream.once('close', () => clearInterval(timer));
}
