import { readSync, writeSync } from 'node:fs';

import type * as Bindings from '@serialport/bindings-cpp';
import { Subject } from 'rxjs';

import {
  serialCommands,
  type SerialEvent,
  type SerialFault,
  type SerialPort,
} from '../../machines/kernel/serial-port.js';
import { codeOf, messageOf } from '../../protocols/kernel/failure.js';

/** With this much unsent, nothing is draining the device, and it counts as lost. */
const MAX_UNSENT_BYTES = 1 << 20;
const READ_BYTES = 4096;

export interface SerialSettings {
  path: string;
  baudRate: number;
  parity?: 'none' | 'even';
  /** RTS/CTS flow control. */
  rtscts?: boolean;
  /** Loads only the native half of `serialport`, since the radio is waiting. */
  quickStart?: boolean;
}

type Device = Bindings.LinuxPortBinding | Bindings.DarwinPortBinding;

/** A serial device with 8 data bits and 1 stop bit, locked against other processes while open. */
export function serialPort<Line extends string>(
  line: Line,
  settings: SerialSettings,
): SerialPort<Line> {
  const events = new Subject<SerialEvent<Line>>();
  const buffer = Buffer.alloc(READ_BYTES);
  let device: Device | undefined;
  let opening: Promise<void> | undefined;
  let writing = Promise.resolve();
  let unsentBytes = 0;

  async function open(): Promise<void> {
    try {
      device = await openDevice(settings);
      listen(device);
      events.next({ type: `${line}.opened` });
    } catch (error) {
      events.next({ type: `${line}.closed`, ...explainRefusal(error, settings.path) });
    }
  }

  // The binding's `read`, and with it the stream of `serialport`, spins for ever on a device that has hung up.
  function listen(open: Device): void {
    open.poller.once('readable', (error) => {
      if (device !== open || open.fd === null) return;
      const count = error ? 0 : readAvailable(open.fd, buffer);
      if (count === 0) return lose(open);
      listen(open);
      if (count === undefined) return;
      events.next({ type: `${line}.data`, bytes: new Uint8Array(buffer.subarray(0, count)) });
    });
  }

  function write(bytes: Uint8Array): void {
    const open = device;
    if (!open || open.fd === null) return;
    if (unsentBytes > MAX_UNSENT_BYTES) return lose(open);
    // The binding's own `write` takes a trip through the thread pool, so it gets only what must wait.
    const rest = bytes.subarray(unsentBytes === 0 ? writeAvailable(open.fd, bytes) : 0);
    if (rest.length === 0) return;
    unsentBytes += rest.length;
    writing = writing
      .then(() => open.write(Buffer.from(rest)))
      .catch(() => lose(open))
      .finally(() => (unsentBytes -= rest.length));
  }

  async function readCts(): Promise<void> {
    const lines = await device?.get().catch(() => undefined);
    events.next({ type: `${line}.cts`, asserted: lines?.cts ?? null });
  }

  function lose(open: Device): void {
    if (device !== open) return;
    void release();
    const reason = `${settings.path} stopped working: check the adapter's cable`;
    events.next({ type: `${line}.closed`, fault: 'lost', reason });
  }

  async function release(): Promise<void> {
    const open = device;
    device = undefined;
    await open?.close().catch(() => undefined);
  }

  return {
    events,
    commands: serialCommands(line, {
      open() {
        if (device) events.next({ type: `${line}.opened` });
        else opening ??= open().finally(() => (opening = undefined));
      },
      write,
      readCts: () => void readCts(),
    }),
    async close() {
      events.complete();
      await opening;
      await release();
    },
  };
}

async function openDevice({ quickStart, ...options }: SerialSettings): Promise<Device> {
  const binding = quickStart
    ? (await import('@serialport/bindings-cpp')).autoDetect()
    : await (await import('./serialport-package.js')).serialportBinding();
  return (binding as Bindings.LinuxBindingInterface).open(options);
}

/** Undefined when nothing is waiting after all, and 0 when the device has gone. */
function readAvailable(fd: number, buffer: Buffer): number | undefined {
  try {
    return readSync(fd, buffer);
  } catch (error) {
    return codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR' ? undefined : 0;
  }
}

/** How many bytes the device took without waiting. */
function writeAvailable(fd: number, bytes: Uint8Array): number {
  try {
    return writeSync(fd, bytes);
  } catch {
    return 0;
  }
}

/** The binding's errors carry no code, only the C library's words. */
function explainRefusal(error: unknown, path: string): { fault: SerialFault; reason: string } {
  const words = messageOf(error);
  if (/No such (file|device)/.test(words)) {
    return { fault: 'missing', reason: `${path} is not there: plug the adapter in` };
  }
  if (/Cannot lock port|resource busy/i.test(words)) {
    const reason = `${path} is in use by another program, perhaps dashbridge itself: stop that first`;
    return { fault: 'busy', reason };
  }
  const reason = words.includes('Permission denied')
    ? `No permission to open ${path}: add this user to the dialout group`
    : `${path} cannot be used as a serial port: name the adapter's device, such as /dev/ttyUSB0`;
  return { fault: 'unusable', reason };
}
