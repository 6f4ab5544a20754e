import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';

/** A Unix socket for one of QEMU's character devices to connect to. */
export async function serve(path: string, onConnection: (socket: Socket) => void) {
  const server = createServer((socket) => onConnection(socket.on('error', () => undefined)));
  await once(server.listen(path).unref(), 'listening');
  return path;
}

export function onLines(socket: Socket, onLine: (line: string) => void) {
  let unfinished = '';
  socket.setEncoding('utf8').on('data', (text) => {
    const lines = (unfinished + text).split(/\r*\n/);
    unfinished = lines.pop()!;
    for (const line of lines) onLine(line);
  });
}
