// Runs a call's echo cancellation over two recordings that begin at the same moment. All three files
// are raw 16-bit little-endian mono.
import { readFileSync, writeFileSync } from 'node:fs';

import { bytesOf, VOICE_RATES } from '../../protocols/bluetooth/hfp/voice.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { cleanRecording } from './clean-recording.js';

const RATES: number[] = Object.values(VOICE_RATES);

function readSamples(path: string): Int16Array {
  const bytes = readFileSync(path);
  if (bytes.toString('latin1', 0, 4) === 'RIFF') {
    throw new Error(`${path} is a WAV file; convert it: ffmpeg -i ${path} -ac 1 -f s16le FILE`);
  }
  if (bytes.length % 2 !== 0) throw new Error(`${path} ends in the middle of a 16-bit sample`);
  return new Int16Array(new Uint8Array(bytes).buffer);
}

const [farEnd, microphone, out, rate, ...more] = process.argv.slice(2);
if (!farEnd || !microphone || !out || !RATES.includes(Number(rate)) || more.length > 0) {
  console.error(`Usage: cancel-echo.ts FAR MIC OUT RATE, where RATE is one of ${RATES.join(', ')}`);
  process.exit(2);
}
try {
  const sent = await cleanRecording(readSamples(farEnd), readSamples(microphone), Number(rate));
  writeFileSync(out, bytesOf(sent));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
