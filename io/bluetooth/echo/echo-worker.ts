// The worker that runs one call's echo filter. Its data is the sample rate.
import { parentPort, workerData } from 'node:worker_threads';

import { frameLength } from '../../../protocols/bluetooth/hfp/voice.js';
import { createEchoFilter } from './echo-filter.js';
import type { FromEchoWorker, ToEchoWorker } from './messages.js';

/** WebAssembly is compiled at its first use, which must not count as falling behind. */
const WARM_UP_FRAMES = 10;

const answer = (message: FromEchoWorker): void => parentPort?.postMessage(message);

async function serve(sampleRate: number): Promise<void> {
  const filter = await createEchoFilter(sampleRate);
  const silence = new Int16Array(frameLength(sampleRate));
  for (let count = 0; count < WARM_UP_FRAMES; count++) {
    filter.played(silence);
    filter.clean(silence);
  }
  parentPort?.on('message', (message: ToEchoWorker | null) => {
    if (!message) {
      filter.free();
      parentPort?.close();
    } else if (message.from === 'phone') message.frames.forEach((frame) => filter.played(frame));
    else answer({ cleaned: message.frames.map((frame) => filter.clean(frame)) });
  });
  answer({ removesNoise: filter.removesNoise });
}

void serve(workerData as number);
