import { type Observable, Subject } from 'rxjs';

import type { TapReport } from '../../../../machines/bluetooth/profiles/events.js';
import type { Traffic } from '../../../../machines/ibus/events.js';
import type { Port } from '../../../../machines/kernel/port.js';
import { toHex } from '../../../../protocols/kernel/hex.js';
import type { BluetoothSocket } from '../../client/bluetooth-socket.js';

const MAX_IBUS_READERS = 2;

/**
 * Writes each frame of the I-Bus to each reader, as a line of hex. What a reader sends is thrown
 * away, and one that falls behind loses whole frames.
 */
export function ibusTapPort(sockets: Observable<BluetoothSocket>): Port<TapReport, Traffic> {
  const events = new Subject<TapReport>();
  /** With the frames that each has lost since it was last told. */
  const readers = new Map<BluetoothSocket, number>();

  function reportReaders(): void {
    events.next({
      type: 'ibusTap.readers',
      addresses: [...readers.keys()].map(({ address }) => address),
    });
  }

  function reportLoss(socket: BluetoothSocket): void {
    const frames = readers.get(socket);
    if (!frames) return;
    readers.set(socket, 0);
    if (socket.writable) socket.write(`# frames left out: ${frames}\r\n`);
    events.next({ type: 'ibusTap.dropped', frames });
  }

  const arrivals = sockets.subscribe((socket) => {
    if (readers.size >= MAX_IBUS_READERS) {
      socket.destroy();
      return events.next({ type: 'ibusTap.refused' });
    }
    readers.set(socket, 0);
    socket.resume().on('drain', () => reportLoss(socket));
    socket.once('close', () => {
      reportLoss(socket);
      readers.delete(socket);
      reportReaders();
    });
    reportReaders();
  });

  return {
    events,
    commands: {
      'ibus.traffic': ({ kind, frame }) => {
        // A frame that collided was written when it was sent.
        if (kind === 'collided') return;
        for (const [socket, lost] of readers) {
          if (socket.writableNeedDrain) readers.set(socket, lost + 1);
          else if (socket.writable) socket.write(`${toHex(frame)}\r\n`);
        }
      },
    },
    close() {
      arrivals.unsubscribe();
      events.complete();
    },
  };
}
