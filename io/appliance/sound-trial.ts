import { runTool, type ToolResult } from './tool.js';

const MUSIC = { rate: 44_100, channels: 2 };
const VOICE = { rate: 16_000, channels: 1 };
const FULL_SCALE = 32_768;
const TONE_HZ = 440;
/** 18 dB below full scale: the radio may be turned up. */
const TONE_PEAK = FULL_SCALE / 8;

export type Trial =
  /** `card` is the number of the card that the name led to, if it led to one. */
  { opened: true; card: number | undefined } | { opened: false; isBusy: boolean; cause: string };

const formatOf = (device: string, { rate, channels }: typeof MUSIC): string[] => [
  '--verbose',
  '--file-type=raw',
  '--format=S16_LE',
  `--rate=${rate}`,
  `--channels=${channels}`,
  `--device=${device}`,
];

/** Plays in the music's format, so a device that passes can take the music. */
export async function trySpeaker(device: string, sound: 'tone' | 'silence'): Promise<Trial> {
  const frames = sound === 'tone' ? MUSIC.rate * 1.5 : MUSIC.rate / 10;
  const samples = Int16Array.from({ length: frames * MUSIC.channels }, (_, at) =>
    sound === 'tone'
      ? TONE_PEAK * Math.sin((2 * Math.PI * TONE_HZ * Math.floor(at / MUSIC.channels)) / MUSIC.rate)
      : 0,
  );
  return outcomeOf(
    await runTool('aplay', formatOf(device, MUSIC), { input: new Uint8Array(samples.buffer) }),
  );
}

/** Records, and keeps nothing. Levels are peaks, from 0 to 1. */
export async function tryMicrophone(
  device: string,
  seconds: number,
  onLevel?: (level: number) => void,
): Promise<Trial & { peak: number }> {
  let peak = 0;
  let rest = Buffer.alloc(0);
  const onOutput = (chunk: Buffer): void => {
    const bytes = Buffer.concat([rest, chunk]);
    rest = bytes.subarray(bytes.length - (bytes.length % 2));
    let level = 0;
    for (let at = 0; at + 1 < bytes.length; at += 2)
      level = Math.max(level, Math.abs(bytes.readInt16LE(at)) / FULL_SCALE);
    peak = Math.max(peak, level);
    onLevel?.(level);
  };
  const result = await runTool('arecord', [...formatOf(device, VOICE), `--duration=${seconds}`], {
    onOutput,
  });
  return { ...outcomeOf(result), peak };
}

export function inDecibels(level: number): string {
  return level === 0 ? 'silence' : `${Math.round(20 * Math.log10(level))} dB`;
}

function outcomeOf({ ok, errors, cause }: ToolResult): Trial {
  if (ok) {
    const card = /Hardware PCM card (\d+)/.exec(errors)?.[1];
    return { opened: true, card: card === undefined ? undefined : Number(card) };
  }
  // The library's line names the cause, such as an unknown name. The program's only repeats an errno.
  const complaint = (/^ALSA lib .*?\) (Unknown PCM .*)/m.exec(errors) ??
    /^a(?:play|record): \w+:\d+: (.*)/m.exec(errors))?.[1];
  return { opened: false, isBusy: errors.includes('resource busy'), cause: complaint ?? cause };
}
