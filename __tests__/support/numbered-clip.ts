import { execFileSync } from 'node:child_process';

export const FRAME_MS = 40;
const BITS = 10;

export function ffmpeg(...args: string[]) {
  return execFileSync('ffmpeg', ['-nostdin', '-v', 'error', '-y', ...args], { maxBuffer: 1e8 });
}

/**
 * Writes a clip of 25 frames a second. Each shows its number in binary, as ten bars that are white
 * or black, and a beep begins with every 25th. `encoding` is the rest of ffmpeg's arguments.
 */
export function numberedClip(path: string, seconds: number, encoding = '') {
  const bars = `geq=lum='16+219*mod(floor(N/pow(2,floor(X*${BITS}/W))),2)':cb=128:cr=128`;
  const picture = `color=size=20x2:rate=25:duration=${seconds},${bars},scale=160:48:flags=neighbor,setsar=1`;
  const beeps = `aevalsrc='0.8*sin(2*PI*1000*t)*lt(mod(t,1),0.1)':sample_rate=32000:duration=${seconds}`;
  const inputs = ['-f', 'lavfi', '-i', picture, '-f', 'lavfi', '-i', beeps];
  ffmpeg(...inputs, '-g', '50', ...encoding.split(' ').filter(Boolean), `file:${path}`);
  return path;
}

/** The number on a `gray` frame. */
export function numberOn({ data, width, height }) {
  const middleRow = Math.floor(height / 2) * width;
  let number = 0;
  for (let bit = 0; bit < BITS; bit++) {
    if (data[middleRow + Math.floor(((bit + 0.5) * width) / BITS)] > 128) number += 2 ** bit;
  }
  return number;
}

/** When each beep begins, in chunks of mono `s16le`. */
export function beepTimes(chunks) {
  const times: number[] = [];
  for (const { data, timeMs, sampleRate } of chunks) {
    const loud = new Int16Array(data.buffer).findIndex((sample) => Math.abs(sample) > 10_000);
    const time = timeMs + (loud * 1000) / sampleRate;
    if (loud >= 0 && time > (times.at(-1) ?? -Infinity) + 500) times.push(time);
  }
  return times;
}
