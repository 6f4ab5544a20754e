import type { ReplayReport } from '../../actors/wifi/pipeline/replay/report.js';
import type { Tally } from '../../actors/wifi/pipeline/tally.js';
import { type CaptureSource, openCapture } from '../../io/wifi/capture-source.js';
import { BrokenGzip } from '../../io/wifi/gunzip.js';
import { Failure } from '../../protocols/kernel/failure.js';
import { CaptureFailure } from '../../protocols/wifi/capture/capture-format.js';
import { CaptureReplay, type ReplayOptions } from '../../sim/wifi/capture-replay.js';
import { saveCodeCache } from '../code-cache.js';
import { interrupted } from '../terminal/exit.js';
import { ProgressLine } from '../terminal/progress.js';
import { prepareForLongRun } from './long-run.js';
import { type OutputFlags, ReplayOutput } from './replay-output.js';
import { PAUSE, withPauses } from './with-pauses.js';

/** After this long a live capture's last frames are shown without waiting for their answers. */
const QUIET_PIPE_MS = 1000;
const LONG_RUN_BYTES = 2e6;

export interface ReplayRequest extends OutputFlags {
  path: string;
  options: ReplayOptions;
  listen?: string | undefined;
}

export async function runReplay({ path, options, listen, ...flags }: ReplayRequest): Promise<void> {
  const output = new ReplayOutput(flags);
  const viewer = listen ? new (await import('./replay-viewer.js')).ReplayViewer(listen) : undefined;
  const { encoder, onUnit, onFate } = output;
  const replay = new CaptureReplay({ ...options, ...viewer?.hooks, encoder, onUnit, onFate });
  const source = await openCapture(path);
  output.refuseToOverwrite(source.stats);
  await viewer?.start(path);
  const isLong = !source.stats.isFile() || source.stats.size > LONG_RUN_BYTES;
  if (isLong) prepareForLongRun();

  const stop = new AbortController();
  const stopped = interrupted().then(() => stop.abort());
  const afterChunk = async (): Promise<void> => {
    viewer?.update(replay.tally);
    // A file that turns out to be no capture must not cost an earlier output.
    if (hasResults(replay.tally)) await output.flush();
  };
  try {
    await output.finish(await feed(replay, source, stop.signal, afterChunk));
  } catch (error) {
    if (!(error instanceof CaptureFailure)) throw error;
    const place = hasResults(replay.tally) ? ` past frame ${replay.tally.frames}` : '';
    if (place) await output.finish(replay.report());
    const name = path === '-' ? 'standard input' : path;
    throw new Failure(`Cannot read ${name}${place}: ${error.message}`);
  }
  // The build asks for it in this way. One that is made after a V8 flag was set would never fit.
  if (process.env.CACHE_DIRECTORY && !isLong) saveCodeCache();
  await viewer?.stayOpen(replay.tally, stopped);
}

function hasResults({ frames, dropped }: Tally): boolean {
  return frames > (dropped['not-802.11'] ?? 0);
}

async function feed(
  replay: CaptureReplay,
  source: CaptureSource,
  stop: AbortSignal,
  afterChunk: () => Promise<void>,
): Promise<ReplayReport> {
  const progress = new ProgressLine();
  const { size } = source.stats;
  const share = (): string => (size > 0 ? `, ${Math.floor((100 * source.bytesRead) / size)}%` : '');
  try {
    const chunks = source.chunks(stop);
    for await (const chunk of source.stats.isFile() ? chunks : withPauses(chunks, QUIET_PIPE_MS)) {
      if (chunk === PAUSE) replay.pause();
      else replay.push(chunk);
      await afterChunk();
      progress.update(() => `${replay.tally.frames} frames${share()}`);
    }
  } catch (error) {
    if (!(error instanceof BrokenGzip)) throw error;
    if (replay.tally.frames === 0) throw new CaptureFailure(error.message);
    if (!error.isCut) return withWarning(replay.end(), `The file is damaged: ${error.message}`);
    if (!stop.aborted) return replay.end(error.message);
  } finally {
    progress.clear();
  }
  if (!stop.aborted) return replay.end();
  return withWarning(replay.report(), `Interrupted after frame ${replay.tally.frames}`);
}

function withWarning(report: ReplayReport, warning: string): ReplayReport {
  return { ...report, warnings: [warning, ...report.warnings] };
}
