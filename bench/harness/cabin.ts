// A generated car cabin: two voices from ffmpeg's flite, a speaker whose sound reaches the microphone,
// and the road. The far end talks alone, then nobody, then the driver alone, and then both.
import { execFileSync } from 'node:child_process';

import { seededRandom } from '../../protocols/kernel/random.js';

/** From and to, in seconds. */
type Span = readonly [number, number];

const FAR_END_ALONE: Span = [0, 12];
/** The canceller has had a few seconds to find the echo. */
const ECHO_SCORED: Span = [4, 12];
const DRIVER_ALONE: Span = [14, 20];
const BOTH: Span = [20, 28];
export const CABIN_SECONDS = BOTH[1];

const FAR_END_SAYS =
  'Good morning, I am ringing about the parcel that we tried to bring you on Monday. Nobody opened the door so it went back to the depot by the station. We could come again tomorrow between nine and noon, or leave it with a neighbour if you name one. It is rather heavy and somebody has to sign for it. Otherwise it will stay here for a week before we send it back';
const DRIVER_SAYS =
  'Thank you for ringing. I am on the road until this evening but tomorrow morning suits me well. Please use the side gate because the bell at the front is broken. If I am out the family at number twelve will take it in for me, as they have often done before';
const SPEECH_LEVEL = 1_600;
const REVERBERATION_MS = 80;
/** The direct sound, against reflections that start with a spread of 1. */
const DIRECT_SOUND = 6;
const ROAD_CORNER_HZ = 200;
/** Faint, since the echo's fall can be measured only down to the noise. */
const ROAD_BELOW_SPEECH_DB = 50;
const MAX_LAG_MS = 50;

export interface CabinOptions {
  sampleRate: number;
  /** From a sample's leaving for the speaker to its coming back from the microphone. */
  delayMs: number;
}

export interface Cabin {
  sampleRate: number;
  farEnd: Int16Array;
  driver: Int16Array;
  microphone: Int16Array;
}

function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += (first[at] ?? 0) * (second[at] ?? 0);
  return sum;
}

function atLevel(sound: Float64Array, level: number): Float64Array {
  const sounding = sound.reduce((count, sample) => count + Number(sample !== 0), 0);
  const factor = level / Math.sqrt(dot(sound, sound) / sounding);
  return sound.map((sample) => sample * factor);
}

function speak(text: string, voice: string, sampleRate: number, spans: Span[]): Float64Array {
  const source = ['-f', 'lavfi', '-i', `flite=voice=${voice}:text='${text}'`];
  const format = ['-ar', String(sampleRate), '-f', 's16le'];
  const bytes = execFileSync('ffmpeg', ['-v', 'error', ...source, ...format, '-']);
  const speech = new Int16Array(new Uint8Array(bytes).buffer);
  const sound = new Float64Array(CABIN_SECONDS * sampleRate);
  let spoken = 0;
  for (const [from, to] of spans) {
    for (let at = from * sampleRate; at < to * sampleRate; at++) {
      sound[at] = speech[spoken++ % speech.length] ?? 0;
    }
  }
  return atLevel(sound, SPEECH_LEVEL);
}

function echoOf(sound: Float64Array, { sampleRate, delayMs }: CabinOptions, noise: () => number) {
  const length = (sampleRate * REVERBERATION_MS) / 1_000;
  // The latest reflection comes first, so that each output sample is one dot product.
  const response = Float64Array.from({ length }, (_, at) =>
    at === 0 ? DIRECT_SOUND : noise() * 10 ** ((-3 * at) / length),
  ).reverse();
  const delayed = new Float64Array(sound.length + length + (sampleRate * delayMs) / 1_000);
  delayed.set(sound, delayed.length - sound.length - 1);
  const echo = sound.map((_, at) => dot(response, delayed.subarray(at, at + length)));
  return atLevel(echo, SPEECH_LEVEL);
}

/** The echo is as loud at the microphone as the driver is. */
export function generateCabin(options: CabinOptions): Cabin {
  const { sampleRate, delayMs } = options;
  const random = seededRandom(delayMs);
  const noise = (): number => (random() + random() + random() - 1.5) * 2;
  const farEnd = speak(FAR_END_SAYS, 'slt', sampleRate, [FAR_END_ALONE, BOTH]);
  const driver = speak(DRIVER_SAYS, 'rms', sampleRate, [DRIVER_ALONE, BOTH]);
  const echo = echoOf(farEnd, options, noise);
  const decay = Math.exp((-2 * Math.PI * ROAD_CORNER_HZ) / sampleRate);
  let rumble = 0;
  const road = atLevel(
    driver.map(() => (rumble = rumble * decay + noise())),
    SPEECH_LEVEL / 10 ** (ROAD_BELOW_SPEECH_DB / 20),
  );
  const microphone = driver.map((sample, at) => sample + (echo[at] ?? 0) + (road[at] ?? 0));
  const rounded = (sound: Float64Array): Int16Array => Int16Array.from(sound, Math.round);
  return {
    sampleRate,
    farEnd: rounded(farEnd),
    driver: rounded(driver),
    microphone: rounded(microphone),
  };
}

/** How far each part of the microphone's sound has gone down in `sent`, in decibels. */
export function scoreCabin({ sampleRate, driver, microphone }: Cabin, sent: Int16Array) {
  const part = (sound: Int16Array, [from, to]: Span, lag = 0): Int16Array =>
    sound.subarray(from * sampleRate + lag, to * sampleRate + lag);
  const down = (span: Span): number => {
    const [before, after] = [part(microphone, span), part(sent, span)];
    return 10 * Math.log10(dot(before, before) / Math.max(dot(after, after), 1));
  };
  /** Counts only what has the driver's own waveform, so that echo left over cannot pass for it. */
  const driverDown = (span: Span): number => {
    const voice = part(driver, span);
    const shares = Array.from(
      { length: (sampleRate * MAX_LAG_MS) / 1_000 },
      (_, lag) => dot(voice, part(sent, span, lag)) / dot(voice, voice),
    );
    return -20 * Math.log10(Math.max(...shares));
  };
  return {
    echo: down(ECHO_SCORED),
    driverAlone: driverDown(DRIVER_ALONE),
    driverOverFarEnd: driverDown(BOTH),
  };
}
