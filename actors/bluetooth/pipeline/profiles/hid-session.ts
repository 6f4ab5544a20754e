import type { CloseReason } from '../../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure } from '../../../../machines/bluetooth/outcome.js';
import type { Channel } from '../../../../machines/bluetooth/profiles/sockets.js';
import {
  decodeHidMessage,
  encodeHidMessage,
  type HidChannel,
  type HidMessage,
  type Malformed,
} from '../../../../protocols/bluetooth/profiles/hid-messages.js';
import { type Clock, settlesWithin } from '../../../kernel/clock.js';
import { tooLarge } from '../../client/bluetooth-socket.js';
import type { Session } from './connections.js';

export const MAX_UNSENT_MESSAGES = 64;
/** The interrupt channel closes first, and an unplug may still be on its way on the other. */
const CONTROL_GRACE_MS = 1_000;

export interface HidListener {
  /** Comes before the first message is read. The connection ends if it fails. */
  prepare?: () => Promise<void>;
  hear: (channel: HidChannel, message: HidMessage | Malformed) => void;
}

/** The two channels between a HID device and its host. */
export class HidSession implements Session {
  readonly #writes = { control: Promise.resolve(), interrupt: Promise.resolve() };
  #unsent = 0;

  constructor(
    private readonly clock: Clock,
    private readonly channels: Record<HidChannel, Channel>,
    private readonly listener: HidListener,
  ) {}

  start(onEnd: (reason: CloseReason) => void): void {
    this.#run().then(
      () => onEnd('remote'),
      () => onEnd('lost'),
    );
  }

  send(name: HidChannel, message: HidMessage): void {
    const [channel, packet] = [this.channels[name], encodeHidMessage(message)];
    if (packet.length > channel.mtu) throw tooLarge(packet, channel);
    if (this.#unsent >= MAX_UNSENT_MESSAGES) {
      throw new BluetoothFailure(
        'busy',
        `${MAX_UNSENT_MESSAGES} messages are waiting for ${channel.address}`,
      );
    }
    this.#unsent++;
    // A write fails only when the connection ends, which the reads report.
    this.#writes[name] = this.#writes[name]
      .then(() => channel.write(packet))
      .catch(() => undefined)
      .finally(() => this.#unsent--);
  }

  async close(): Promise<void> {
    await Promise.all([this.channels.interrupt.close(), this.channels.control.close()]);
  }

  async #run(): Promise<void> {
    await this.listener.prepare?.();
    const control = this.#read('control');
    const interrupt = this.#read('interrupt');
    await Promise.race([
      control,
      interrupt.then(() => settlesWithin(this.clock, CONTROL_GRACE_MS, control)),
    ]);
  }

  async #read(name: HidChannel): Promise<void> {
    for (let packet; (packet = await this.channels[name].read());) {
      this.listener.hear(name, decodeHidMessage(packet));
    }
  }
}
