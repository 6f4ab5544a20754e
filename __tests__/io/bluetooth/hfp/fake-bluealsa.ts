import { closeSync } from 'node:fs';

import { BusConnection, variant } from '../../../../io/bluetooth/dbus/bus-connection.js';
import { SocketStream } from '../../../../io/bluetooth/dbus/socket-stream.js';
import { realClock } from '../../../../io/kernel/real-clock.js';
import { socketPair } from '../../../support/socket-pair.js';

export const PHONE = '02:00:00:00:00:01';

const DEVICE = 'hci0/dev_02_00_00_00_00_01';
const pcmPath = (mode: string) => `/org/bluealsa/${DEVICE}/hfphf/${mode}`;
const strings = (values) =>
  Object.entries(values).map(([name, value]) => [name, variant('s', value)]);

/** Replies by hand, since the library's own dispatch can send no descriptors. */
function serve({ client: { connection } }: BusConnection, objects, methods = {}) {
  const body = [objects.map(([path, name, values]) => [path, [[name, strings(values)]]])];
  const replies = { GetManagedObjects: () => ({ signature: 'a{oa{sa{sv}}}', body }), ...methods };
  const [dispatch] = connection.listeners('message');
  connection.off('message', dispatch).on('message', (call) => {
    const reply = replies[call.member]?.(call.path);
    if (!reply) return dispatch(call);
    connection.message({
      type: 2,
      serial: 1e6 + call.serial,
      replySerial: call.serial,
      destination: call.sender,
      ...reply,
    });
  });
}

/** bluetoothd and BlueALSA with one phone, as far as calls go. The lab's cannot carry voice. */
export async function fakeBluealsa(address: string, features = variant('u', 0b1001)) {
  const [bluez, bluealsa] = [
    new BusConnection(realClock(), address),
    new BusConnection(realClock(), address),
  ];
  /** Our ends of what is open, and what has come out of them, by the last word of the object's path. */
  const ends: Record<string, SocketStream> = {};
  const received: Record<string, Buffer[]> = { rfcomm: [], source: [], sink: [] };

  function open(name: string) {
    const [ours, theirs] = socketPair(name === 'rfcomm' ? 'packets' : 'stream');
    const fds = name === 'rfcomm' ? [theirs] : [theirs, theirs];
    ends[name] = new SocketStream(ours)
      .on('data', (bytes) => received[name].push(bytes))
      .on('error', () => undefined);
    setImmediate(closeSync, theirs);
    return { signature: 'h'.repeat(fds.length), body: [...fds.keys()], fds };
  }

  serve(bluez, [
    ['/org/bluez/hci0', 'org.bluez.Adapter1', {}],
    [`/org/bluez/${DEVICE}`, 'org.bluez.Device1', { Address: PHONE }],
  ]);
  serve(
    bluealsa,
    [
      [`/org/bluealsa/${DEVICE}/rfcomm`, 'org.bluealsa.RFCOMM1', {}],
      ...['source', 'sink'].map((Mode) => [
        pcmPath(Mode),
        'org.bluealsa.PCM1',
        { Transport: 'HFP-HF', Mode, Codec: 'CVSD' },
      ]),
    ],
    {
      Get: () => ({ signature: 'v', body: [features] }),
      Set: () => ({}),
      Open: (path) => open(path.split('/').at(-1)),
    },
  );
  await bluez.client.requestName('org.bluez', 0);
  await bluealsa.client.requestName('org.bluealsa', 0);

  let speaking: NodeJS.Timeout | undefined;
  return {
    ends,
    received: (name: string) => Buffer.concat(received[name]),
    /** Sends the sample over and over, as a voice link does; without one, ends the link. */
    speak(sample?: number) {
      clearInterval(speaking);
      if (sample === undefined) return;
      const samples = Buffer.from(new Int16Array(400).fill(sample).buffer);
      speaking = setInterval(() => ends.source?.writable && ends.source.write(samples), 20);
    },
    chooseCodec(codec: string) {
      ends.source?.destroy();
      bluealsa.announceProperties(pcmPath('source'), 'org.bluealsa.PCM1', {
        Codec: variant('s', codec),
      });
    },
    async stop() {
      clearInterval(speaking);
      for (const end of Object.values(ends)) end.destroy();
      await Promise.all([bluez.close(), bluealsa.close()]);
    },
  };
}
