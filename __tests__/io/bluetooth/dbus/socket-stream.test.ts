import { once } from 'node:events';
import { closeSync, fstatSync, openSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';

import { expect, test } from '@jest/globals';

import { SocketStream } from '../../../../io/bluetooth/dbus/socket-stream.js';
import { socketPair, targetOf } from '../../../support/socket-pair.js';

function streams(type: 'stream' | 'packets') {
  const [left, right] = socketPair(type).map(
    (fd) => new SocketStream(fd, { packets: type === 'packets' }),
  );
  return { left: left!, right: right! };
}

test('packets keep their boundaries, even for a reader that comes late', async () => {
  const { left, right } = streams('packets');
  left.write('one');
  left.write('two');
  left.end('three');
  await once(left.resume(), 'finish');

  expect((await right.toArray()).map(String)).toEqual(['one', 'two', 'three']);
});

test('a writer is held back until the reader reads, and nothing is lost', async () => {
  const { left, right } = streams('stream');
  const sent = Buffer.from(Uint32Array.from({ length: 1_000_000 }, (_, index) => index).buffer);

  left.resume().end(sent);
  await new Promise(setImmediate);
  expect(left.writableLength).toBe(sent.length);

  expect((await buffer(right)).equals(sent)).toBe(true);
});

test('a descriptor arrives before its bytes', async () => {
  const { left, right } = streams('stream');
  const file = openSync('package.json', 'r');
  const arrived: unknown[] = [];
  right.on('fds', ([fd]) => {
    arrived.push(fstatSync(fd).ino);
    closeSync(fd);
  });

  left.writeWithFds(Buffer.from('here'), [file]);
  arrived.push(String(await once(right, 'data')));

  expect(arrived).toEqual([fstatSync(file).ino, 'here']);
  closeSync(file);
  left.destroy();
  right.destroy();
});

test('writing to a peer that has vanished fails, and closes the descriptor', async () => {
  const { left, right } = streams('stream');
  const socket = targetOf(left.fd);
  right.destroy();

  left.write('anyone?');

  expect(await once(left, 'error')).toMatchObject([{ code: 'EPIPE' }]);
  expect(targetOf(left.fd)).not.toBe(socket);
});
