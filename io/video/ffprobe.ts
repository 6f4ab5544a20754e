import { open, stat } from 'node:fs/promises';

import type { Clock } from '../../actors/kernel/clock.js';
import type { ContainerParser } from '../../actors/video/pipeline/codecs.js';
import { codeOf } from '../../protocols/kernel/failure.js';
import { isCutShort } from '../../protocols/video/cut-short.js';
import { PROBED_ENTRIES, readProbeReport } from '../../protocols/video/ffprobe-report.js';
import type { MediaInfo } from '../../protocols/video/media-info.js';
import { cutShortError, VideoError } from '../../protocols/video/video-error.js';
import { fileFailure } from '../kernel/file-failure.js';
import { pipeFrom, startProgram } from '../kernel/program.js';
import { inputArguments, lostError, requirePrograms } from './media-program.js';

const PROBE_LIMIT_MS = 20_000;
const MAX_REPORT_CHARS = 1 << 20;

type FileFacts = Pick<MediaInfo, 'fileSizeBytes' | 'cutShort'>;

async function examine(path: string): Promise<FileFacts> {
  const stats = await stat(path).catch((error: unknown) => {
    // Node.js has put this character in place of the bytes that it could not decode.
    if (codeOf(error) !== 'ENOENT' || !path.includes('\ufffd')) throw error;
    throw new Error('its name is not UTF-8; rename it, or mount its drive with the option utf8');
  });
  // Opening a pipe would wait for ever.
  if (!stats.isFile()) {
    throw new Error(`it is ${stats.isDirectory() ? 'a folder' : 'a pipe or device'}; name a file`);
  }
  const file = await open(path);
  try {
    const read = async (position: number, length: number): Promise<Uint8Array> =>
      (await file.read({ buffer: Buffer.alloc(length), position })).buffer;
    return { fileSizeBytes: stats.size, cutShort: await isCutShort(read, stats.size) };
  } finally {
    await file.close();
  }
}

/** ffprobe's report, or undefined if it could make nothing of the file. */
async function probe(clock: Clock, path: string, signal: AbortSignal): Promise<unknown> {
  const args = ['-v', 'error', '-of', 'json', '-show_entries', PROBED_ENTRIES];
  requirePrograms('ffprobe');
  const ffprobe = startProgram('ffprobe', [...args, ...inputArguments(path)], {
    stdio: ['ignore', 'pipe', 'ignore'],
    signal,
    limit: { clock, milliseconds: PROBE_LIMIT_MS },
  });
  let report = '';
  pipeFrom(ffprobe, 1)
    .setEncoding('utf8')
    .on('data', (text: string) => {
      if ((report += text).length > MAX_REPORT_CHARS) ffprobe.kill();
    });
  const exit = await ffprobe.exit;
  const lost = lostError('ffprobe', exit);
  if (lost && !exit.wasStopped) throw lost;
  return exit.status === 0 && report.length <= MAX_REPORT_CHARS ? JSON.parse(report) : undefined;
}

/** Reads AVI, MP4 and whatever else ffprobe does. */
export function ffprobeParser(clock: Clock): ContainerParser {
  return {
    accepts: () => true,
    async parse(path, signal) {
      const facts = await examine(path).catch((error: unknown) => {
        throw new VideoError('unreadable', fileFailure('read', path, error).message);
      });
      if (facts.fileSizeBytes === 0) {
        throw new VideoError('bad-file', `${path} is empty; copy it again`);
      }
      const streams = readProbeReport(await probe(clock, path, signal));
      if (streams) return { ...streams, ...facts };
      if (facts.cutShort) throw cutShortError(path);
      throw new VideoError(
        'bad-file',
        `${path} is not a video, or is damaged; choose another file`,
      );
    },
  };
}
