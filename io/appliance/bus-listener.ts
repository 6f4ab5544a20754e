import { type Clock, sleep } from '../../actors/kernel/clock.js';
import type { SerialPort } from '../../machines/kernel/serial-port.js';
import { addressName, isKnownAddress } from '../../protocols/ibus/address.js';
import type { Frame } from '../../protocols/ibus/frame.js';
import { NO_BYTES, readFrames } from '../../protocols/ibus/framer.js';
import { decodeMessage } from '../../protocols/ibus/message.js';
import { openAdapter } from '../ibus/adapter-port.js';

const OPEN_WAIT_MS = 5_000;
const IDLE_GAP_MS = 10;
/** A checksum is one byte, so a GPS receiver's or a modem's chatter passes for a frame now and then. */
const FRAMES_OF_A_CAR = 2;

/** What an open port has carried so far. */
export class BusListener {
  opened = false;
  refusal: { fault: string; reason: string } | undefined;
  readonly frames: Frame[] = [];
  skippedBytes = 0;
  #lastByteAt = -Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly port: SerialPort<'serial'>,
  ) {
    let pending = NO_BYTES;
    port.events.subscribe((event) => {
      if (event.type === 'serial.opened') this.opened = true;
      if (event.type === 'serial.closed') this.refusal = event;
      if (event.type !== 'serial.data') return;
      const step = readFrames(pending, event.bytes);
      pending = step.pending;
      this.frames.push(...step.frames);
      this.skippedBytes += step.skipped;
      this.#lastByteAt = clock.now();
    });
  }

  /** Ends when the port has opened or refused. */
  async open(): Promise<void> {
    this.port.commands['serial.open']({ type: 'serial.open' });
    await this.waitFor(() => this.opened || this.refusal !== undefined, OPEN_WAIT_MS);
  }

  /** Whose frames have come, but for the echoes of ours. */
  modules(isOurs: (frame: Frame) => boolean): string[] {
    const senders = this.frames
      .filter((frame) => !isOurs(frame))
      .map((frame) => addressName(frame[0] ?? 0));
    return [...new Set(senders)].sort();
  }

  isIdle(): boolean {
    return this.clock.now() - this.#lastByteAt >= IDLE_GAP_MS;
  }

  maySend(): boolean {
    const ignition = this.frames
      .map(decodeMessage)
      .findLast((message) => message.type === 'ignition');
    return this.frames.length > 0 && ignition?.position !== 'off';
  }

  async waitFor(condition: () => boolean, limitMs: number): Promise<boolean> {
    const deadline = this.clock.now() + limitMs;
    while (!condition() && this.clock.now() < deadline) await sleep(this.clock, IDLE_GAP_MS);
    return condition();
  }
}

/** Whether there is a car on a port. Nothing is sent. */
export async function listenForCar(
  clock: Clock,
  path: string,
  limitMs: number,
  enough: AbortSignal,
): Promise<{ isHeard: boolean; refusal: string | undefined }> {
  const port = await openAdapter(path, []);
  const listener = new BusListener(clock, port);
  const isHeard = (): boolean => {
    const frames = listener.frames.filter(
      ([from = 0, , to = 0]) => isKnownAddress(from) && isKnownAddress(to),
    );
    const framedBytes = frames.reduce((sum, { length }) => sum + length, 0);
    return frames.length >= FRAMES_OF_A_CAR && framedBytes > listener.skippedBytes;
  };
  try {
    await listener.open();
    await listener.waitFor(
      () => isHeard() || listener.refusal !== undefined || enough.aborted,
      limitMs,
    );
    return { isHeard: isHeard(), refusal: listener.refusal?.reason };
  } finally {
    await port.close();
  }
}
