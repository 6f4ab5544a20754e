// Decoding: 20 s of generated 720p H.264 go unpaced through the callbacks, ffprobe's run included,
// in turns with `ffmpeg | cat > /dev/null` for the same frames.
// Memory: the peak of the process that decodes, for that clip and for one ten times as long.
// The radio: pings to the built daemon while the real mpv plays the clip to its null outputs, in
// turns with spells in which the same video is paused.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { filter, firstValueFrom, timeout } from 'rxjs';

import { alternate, type Comparison, percentile, timed } from './harness/benchmark.js';
import type { DecodeResult } from './harness/decode-clip.js';
import { answerTimes, daemonRig, IGNITION_ON, PLAY } from './harness/ping-rig.js';

const CLIP_SECONDS = 20;
const FRAMES_PER_SECOND = 25;
const ROUNDS = 3;
const PINGS_PER_SPELL = 130;
const SETTLE_MS = 700;

/** The monitor's and the graphics stage's own frames. */
const OPEN_MENU = '3B 06 68 31 60 00 40 44';
const CHOOSE_FIRST_ROW = '3B 06 68 31 61 00 40 45';
const PUSH_KNOB = 'F0 04 3B 48 05 82';

function ffmpeg(options: string, ...paths: string[]): void {
  execFileSync('ffmpeg', ['-nostdin', '-v', 'error', ...options.split(' '), ...paths]);
}

function decode(path: string, format: string, seconds = CLIP_SECONDS): DecodeResult {
  const script = join(import.meta.dirname, 'harness/decode-clip.ts');
  const output = execFileSync(process.execPath, ['--import', 'tsx', script, path, format]);
  const result = JSON.parse(output.toString()) as DecodeResult;
  if (result.frames !== seconds * FRAMES_PER_SECOND)
    throw new Error(`${result.frames} frames came`);
  return result;
}

async function decodingTime(clip: string, format: string): Promise<Comparison> {
  const pipeline = 'ffmpeg -nostdin -v error -i "$0" -pix_fmt "$1" -f rawvideo - | cat >/dev/null';
  const times = await alternate(ROUNDS, {
    ours: () => decode(clip, format).milliseconds,
    baseline: () => timed(() => execFileSync('sh', ['-c', pipeline, clip, format])),
  });
  const against = 'ffmpeg piped to cat';
  return { name: `Video: decoding 720p to ${format}`, unit: 'ms', ...times, against, atMost: 1.3 };
}

function memory(clip: string, longClip: string): Comparison {
  return {
    name: 'Video: peak memory, a clip ten times as long',
    unit: 'MB',
    ours: decode(longClip, 'yuv420p', 10 * CLIP_SECONDS).peakMegabytes,
    baseline: decode(clip, 'yuv420p').peakMegabytes,
    against: 'the short clip',
    atMost: 1.15,
  };
}

async function answerTime(folder: string): Promise<Comparison> {
  const rig = await daemonRig({
    config: `display = { kind = "monitor", layout = "new" }
      video = { folder = ${JSON.stringify(folder)}, screen = "none", audio_device = "none" }`,
  });
  const press = async (frame: string): Promise<void> => {
    rig.write(frame);
    await sleep(SETTLE_MS);
  };
  const sent = (source: string): Promise<unknown> =>
    firstValueFrom(
      rig.messages.pipe(
        filter((message) => message.type === 'monitorControl' && message.source === source),
        timeout(10_000),
      ),
    );
  const times = { playing: [] as number[], paused: [] as number[] };
  try {
    const showing = sent('tv');
    for (const frame of [IGNITION_ON, PLAY, OPEN_MENU, CHOOSE_FIRST_ROW, CHOOSE_FIRST_ROW]) {
      await press(frame);
    }
    await showing;
    for (let round = 0; round < ROUNDS; round++) {
      for (const spell of [times.playing, times.paused]) {
        spell.push(...(await answerTimes(PINGS_PER_SPELL, { rig })).rig);
        await press(PUSH_KNOB);
      }
    }
    // Only a video that is still on hands the monitor back.
    await Promise.all([sent('graphics'), rig.stop()]);
  } finally {
    await rig.stop();
  }
  return {
    name: 'Ping to answer while a video plays, p95',
    unit: 'ms',
    ours: percentile(times.playing, 0.95),
    baseline: percentile(times.paused, 0.95),
    against: 'the video paused',
    atMost: 1.5,
  };
}

export async function measure(): Promise<Comparison[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'dashbridge-bench-'));
  const folder = join(scratch, 'videos');
  const [clip, longClip] = [join(scratch, 'clip.mp4'), join(folder, 'long.mp4')];
  try {
    mkdirSync(folder);
    const picture = `testsrc2=size=1280x720:rate=${FRAMES_PER_SECOND}`;
    ffmpeg(`-f lavfi -i ${picture} -f lavfi -i sine -t ${CLIP_SECONDS} -preset superfast`, clip);
    ffmpeg('-stream_loop 9 -i', clip, '-c', 'copy', longClip);
    return [
      await decodingTime(clip, 'yuv420p'),
      await decodingTime(clip, 'rgb24'),
      memory(clip, longClip),
      await answerTime(folder),
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
