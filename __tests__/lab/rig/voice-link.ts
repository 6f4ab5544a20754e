// The phone's end of a voice link, on the kernel's SCO sockets.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { closeSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

import koffi from 'koffi';

import { SocketStream } from '../../../io/bluetooth/dbus/socket-stream.js';
import { CAR_ADDRESS, PEER_ADDRESS } from './services.js';
import { listenTo, silence, speakInto } from './sound.js';

const [AF_BLUETOOTH, SOCK_SEQPACKET, SOCK_CLOEXEC, BTPROTO_SCO] = [31, 5, 0x80000, 2];

const libc = koffi.load('libc.so.6');
const socket = libc.func('int socket(int, int, int)');
const bind = libc.func('int bind(int, const void *, int)');
const connect = promisify(libc.func('int connect(int, const void *, int)').async);
const socketAddress = (address: string) =>
  Buffer.from([AF_BLUETOOTH, 0, ...Buffer.from(address.replaceAll(':', ''), 'hex').reverse()]);

async function dial() {
  const fd = socket(AF_BLUETOOTH, SOCK_SEQPACKET | SOCK_CLOEXEC, BTPROTO_SCO);
  assert.equal(bind(fd, socketAddress(PEER_ADDRESS), 8), 0);
  if ((await connect(fd, socketAddress(CAR_ADDRESS), 8)) !== 0) return closeSync(fd);
  return new SocketStream(fd, { packets: true }).on('error', () => undefined);
}

/** Keeps a link up until `close`: BlueALSA 4.0 sometimes drops one that it has just accepted. */
export function openVoiceLink() {
  const fromCar = new PassThrough();
  let [link, isWanted] = [undefined, true];
  const keeping = (async () => {
    while (isWanted) {
      link = await dial();
      if (link) {
        speakInto(
          link.on('data', (bytes) => fromCar.write(bytes)),
          () => phone.voice,
        );
        if (!isWanted) link.destroy();
        await once(link, 'close').catch(() => undefined);
      }
      await sleep(100);
    }
  })();
  const phone = {
    ...listenTo(fromCar),
    voice: silence,
    close() {
      isWanted = false;
      link?.destroy();
      return keeping;
    },
  };
  return phone;
}
