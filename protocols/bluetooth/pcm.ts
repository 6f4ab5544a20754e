/** Signed little-endian samples, with the channels interleaved. */
export interface PcmFormat {
  sampleRate: number;
  bitDepth: number;
  channels: number;
}

export const CD_FORMAT: PcmFormat = { sampleRate: 44_100, bitDepth: 16, channels: 2 };

const SAMPLE_BYTES = 2;

export function isConvertible({ sampleRate, bitDepth, channels }: PcmFormat): boolean {
  const isUsualRate = Number.isInteger(sampleRate) && sampleRate >= 8_000 && sampleRate <= 96_000;
  return isUsualRate && bitDepth === 16 && (channels === 1 || channels === 2);
}

/**
 * Changes the rate, by linear interpolation, and the number of channels of 16-bit sound.
 * The function keeps its place between chunks, which may be cut anywhere.
 */
export function pcmConverter(from: PcmFormat, to: PcmFormat): (chunk: Uint8Array) => Uint8Array {
  if (from.sampleRate === to.sampleRate && from.channels === to.channels) return (chunk) => chunk;
  const frameBytes = from.channels * SAMPLE_BYTES;
  let kept = Buffer.alloc(0);
  /** Where the next output frame lies in `kept`, in frames times the output rate. */
  let place = 0;

  return (chunk) => {
    const input = Buffer.concat([kept, chunk]);
    const frames = Math.floor(input.length / frameBytes);
    const sampleAt = (frame: number, channel: number): number => {
      const start = frame * frameBytes;
      if (from.channels === 1) return input.readInt16LE(start);
      if (to.channels === 2) return input.readInt16LE(start + channel * SAMPLE_BYTES);
      return (input.readInt16LE(start) + input.readInt16LE(start + SAMPLE_BYTES)) / 2;
    };
    const count = Math.max(Math.ceil(((frames - 1) * to.sampleRate - place) / from.sampleRate), 0);
    const output = Buffer.alloc(count * to.channels * SAMPLE_BYTES);
    for (let written = 0; written < output.length; place += from.sampleRate) {
      const frame = Math.floor(place / to.sampleRate);
      const weight = (place % to.sampleRate) / to.sampleRate;
      for (let channel = 0; channel < to.channels; channel++) {
        const value =
          sampleAt(frame, channel) * (1 - weight) + sampleAt(frame + 1, channel) * weight;
        written = output.writeInt16LE(Math.round(value), written);
      }
    }
    const used = Math.min(Math.floor(place / to.sampleRate), frames);
    kept = input.subarray(used * frameBytes);
    place -= used * to.sampleRate;
    return output;
  };
}
