import { Readable, Writable } from 'node:stream';

import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { pcmFormatOf } from '../../../protocols/bluetooth/codec.js';
import { CD_FORMAT, type PcmFormat, pcmConverter } from '../../../protocols/bluetooth/pcm.js';
import type { Link, Radio } from './radio.js';

const CHUNK_MS = 20;
const TONE = { hertz: 440, amplitude: 8_000 };

function formatOf({ codec }: Link): PcmFormat {
  return codec ? pcmFormatOf(codec) : CD_FORMAT;
}

/** Every simulated song is the same tone. It arrives at its true pace, while the phone plays. */
export function soundFromPhone(radio: Radio, address: Address): Readable {
  const link = radio.linkTo(address, 'a2dpSink');
  const { sampleRate, channels } = formatOf(link);
  let frame = 0;
  const nextChunk = (): Buffer => {
    const samples = new Int16Array(((sampleRate * CHUNK_MS) / 1_000) * channels);
    for (let at = 0; at < samples.length; at += channels, frame++) {
      const value = TONE.amplitude * Math.sin((2 * Math.PI * TONE.hertz * frame) / sampleRate);
      samples.fill(value, at, at + channels);
    }
    return Buffer.from(samples.buffer);
  };
  const input = new Readable({ read: () => undefined });
  const tick = (): void => {
    if (input.destroyed) return;
    if (radio.links.get(address) !== link || !link.profiles.has('a2dpSink')) {
      return void input.push(null);
    }
    // A stream does not wait: what a slow reader has no room for is lost.
    if (link.streaming && input.readableLength < input.readableHighWaterMark) {
      input.push(nextChunk());
    }
    radio.after(CHUNK_MS, tick);
  };
  radio.after(CHUNK_MS, tick);
  return input;
}

/** Converts to the stream's own format, as the real stack does, and hands the sound over. */
export function soundToHeadphones(
  radio: Radio,
  address: Address,
  play: (samples: Uint8Array) => void,
): Writable {
  let convert: ReturnType<typeof pcmConverter> | undefined;
  return new Writable({
    write(chunk: Buffer, _encoding, written) {
      const link = radio.links.get(address);
      if (!link?.streaming || !link.profiles.has('a2dpSource')) {
        return written(new BluetoothFailure('invalid-state', 'The stream has not been started'));
      }
      convert ??= pcmConverter(link.format ?? formatOf(link), formatOf(link));
      play(convert(chunk));
      written();
    },
  });
}
