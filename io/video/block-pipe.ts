import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer, type OnReadOpts, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';

export interface BlockPipe {
  /** To give to a child, and then to destroy here. */
  writeEnd: Socket;
  /** Buffers of one size, which are the reader's to keep. The last may be shorter. */
  blocks: AsyncIterable<Uint8Array>;
}

/** Node.js has no `socketpair`, so the two ends meet for a moment in a private folder. */
async function socketPair(onread: OnReadOpts): Promise<[readEnd: Socket, writeEnd: Socket]> {
  const folder = mkdtempSync(join(tmpdir(), 'dashbridge-'));
  const path = join(folder, 'pipe');
  const server = createServer({ pauseOnConnect: true }).listen({ path, exclusive: true });
  const readEnd = connect({ path, onread });
  try {
    const [accepted] = await Promise.all([once(server, 'connection'), once(readEnd, 'connect')]);
    return [readEnd, accepted[0] as Socket];
  } finally {
    server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * A pipe that the kernel reads straight into whole frames. A child's usual pipe makes a new buffer
 * for every 64 KiB, and collecting and joining those takes longer than decoding the video.
 */
export async function openBlockPipe(size: number, signal: AbortSignal): Promise<BlockPipe> {
  // Not from the shared pool: a receiver may view or transfer the whole ArrayBuffer.
  let block = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  // Room for two, or the socket would be paused and resumed for every block.
  const blocks = new Readable({ objectMode: true, highWaterMark: 2, read: () => readEnd.resume() });
  const [readEnd, writeEnd] = await socketPair({
    buffer: () => block.subarray(filled),
    callback(count) {
      if ((filled += count) < size) return true;
      const full = block;
      [block, filled] = [Buffer.allocUnsafeSlow(size), 0];
      return blocks.push(full);
    },
  });
  readEnd.on('error', (error) => blocks.destroy(error));
  readEnd.on('close', () => {
    if (filled > 0) blocks.push(new Uint8Array(block.subarray(0, filled)));
    blocks.push(null);
  });
  signal.addEventListener('abort', () => readEnd.destroy());
  return { writeEnd, blocks };
}
