import { Readable } from 'node:stream';

import { LineSplitter } from '../../protocols/kernel/line-splitter.js';

/** A stream's UTF-8 lines, cut as `LineSplitter` does. They end when it closes, for whatever reason. */
export function linesOf(stream: Readable, maxLength: number): Readable {
  const splitter = new LineSplitter(maxLength);
  const lines = new Readable({ objectMode: true, read: () => stream.resume() });
  stream
    .setEncoding('utf8')
    .on('data', (text: string) => {
      for (const line of splitter.push(text)) if (!lines.push(line)) stream.pause();
    })
    .once('close', () => {
      if (splitter.unread) lines.push(splitter.take());
      lines.push(null);
    });
  return lines;
}
