import { interrupted } from '../terminal/exit.js';
import { warn } from '../terminal/output.js';
import { frameJson, frameLine } from './frame-view.js';
import { type AdapterOptions, openLiveBus } from './live-bus.js';

/** The bus does not wait for a slow reader, so beyond this much unread output, frames are skipped. */
const MAX_UNREAD_BYTES = 4 << 20;

export interface MonitorOptions extends AdapterOptions {
  json?: true;
}

/** Prints each frame with the time since the start, until a signal ends it. */
export async function monitor(options: MonitorOptions): Promise<void> {
  const signal = interrupted();
  const system = await openLiveBus(options);
  const view = options.json ? frameJson : frameLine;
  const start = system.clock.now();
  let skipped = 0;
  system.bus.stream('ibus.traffic').subscribe(({ frame }) => {
    const time = Math.round(system.clock.now() - start);
    if (process.stdout.writableLength > MAX_UNREAD_BYTES) skipped++;
    else process.stdout.write(view({ frame, time, elapsedMs: time }));
  });
  process.stderr.write(`Listening on ${options.port}; Ctrl-C ends it\n`);
  await signal;
  await system.stop();
  if (skipped > 0) warn(`${skipped} frames were left out, because the output was not being read`);
}
