// A pair of Unix packet sockets stands in for L2CAP, which only the lab's kernel has.
import { expect, test } from '@jest/globals';

import { BluetoothSocket } from '../../../../actors/bluetooth/client/bluetooth-socket.js';
import { KernelChannel } from '../../../../io/bluetooth/profiles/kernel-channel.js';
import { WatchedDescriptor } from '../../../../io/bluetooth/profiles/watched-descriptor.js';
import { realClock } from '../../../../io/kernel/real-clock.js';
import { socketPair, targetOf } from '../../../support/socket-pair.js';

const pair = (descriptors = socketPair('packets')) =>
  descriptors.map(
    (fd) => new KernelChannel(realClock(), new WatchedDescriptor(fd), '02:00:00:00:00:01', 672),
  );

test('more packets than the kernel holds arrive in order, and both descriptors are freed', async () => {
  const descriptors = socketPair('packets');
  const sockets = descriptors.map((fd) => targetOf(fd));
  const [writer, reader] = pair(descriptors).map((channel) => new BluetoothSocket(channel));
  const packets = Array.from({ length: 3_000 }, (_, index) => String(index).padEnd(600));
  const closed = [writer, reader].map(
    (socket) => new Promise((resolve) => socket.once('close', resolve)),
  );

  for (const packet of packets) writer.write(packet);
  writer.write('', () => writer.destroy());

  expect((await reader.toArray()).map(String)).toEqual(packets);
  await Promise.all(closed);
  expect(
    descriptors.map((fd) => targetOf(fd)).filter((target) => sockets.includes(target)),
  ).toEqual([]);
});

test('a reset does not hide the data that came before it', async () => {
  const [near, far] = pair();
  await near.write(Buffer.from('never read'));
  await far.write(Buffer.from('last words'));

  await far.close();

  expect(String(await near.read())).toBe('last words');
  expect(await near.read()).toBeUndefined();
  await expect(near.write(Buffer.of(1))).rejects.toMatchObject({ error: 'not-connected' });
  await near.close();
});

test('a close ends the read that waits', async () => {
  const [near, far] = pair();
  const reading = near.read();

  await near.close();

  expect(await reading).toBeUndefined();
  await far.close();
});
