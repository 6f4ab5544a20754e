import { logName, readLog } from '../../io/ibus/log-reader.js';
import type { DateOrder } from '../../protocols/ibus/log/log-clock.js';
import { LogParser } from '../../protocols/ibus/log/log-parser.js';
import { print, warn } from '../terminal/output.js';
import { ProgressLine } from '../terminal/progress.js';
import { frameJson, frameLine } from './frame-view.js';
import { LogSummary } from './log-summary.js';

export interface DecodeOptions {
  json?: true;
  summary?: true;
  dateOrder?: DateOrder;
}

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export async function decode(file: string, options: DecodeOptions): Promise<void> {
  const parser = new LogParser({ name: logName(file), dateOrder: options.dateOrder });
  const summary = options.summary && new LogSummary();
  const view = options.json ? frameJson : frameLine;
  // Frames that scroll past on the terminal are progress enough.
  const progress = summary || !process.stdout.isTTY ? new ProgressLine() : undefined;
  let frames = 0;
  try {
    for await (const entries of readLog(file, parser)) {
      if (summary) summary.add(entries);
      else await print(entries.map(view).join(''));
      frames += entries.length;
      progress?.update(() => `${frames.toLocaleString('en')} frames`);
    }
  } finally {
    progress?.clear();
  }

  if (summary) return print(options.json ? summary.json(parser) : summary.table(parser));
  if (parser.skippedBytes > 0) {
    const unchecked = parser.messagesWithoutChecksum;
    const cause =
      unchecked > 0 ? `, among them ${counted(unchecked, 'message')} with no checksum` : '';
    warn(`skipped ${counted(parser.skippedBytes, 'byte')} outside any valid frame${cause}`);
  }
  if (parser.guessedDate) {
    const { date, order } = parser.guessedDate;
    const [first, other] = order === 'dmy' ? ['day', 'mdy'] : ['month', 'dmy'];
    warn(`read ${date} with the ${first} first; if that is wrong, add --date-order ${other}`);
  }
}
