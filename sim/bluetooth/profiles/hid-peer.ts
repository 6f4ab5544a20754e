import {
  dialHid,
  type HidChannels,
  listenForHid,
} from '../../../actors/bluetooth/pipeline/profiles/hid-channels.js';
import { HidSession } from '../../../actors/bluetooth/pipeline/profiles/hid-session.js';
import type { Clock } from '../../../actors/kernel/clock.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Closable, Sockets } from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type {
  HidChannel,
  HidMessage,
  Malformed,
} from '../../../protocols/bluetooth/profiles/hid-messages.js';

export interface PeerPlace {
  sockets: Sockets;
  clock: Clock;
  /** The car's. */
  car: Address;
}

/** The far end of a HID connection, in either role. It runs on any sockets, real ones too. */
export abstract class HidPeer {
  /** Set by an unplug from either side. */
  isUnplugged = false;

  protected readonly held: Closable[] = [];
  #session: HidSession | undefined;

  constructor(protected readonly place: PeerPlace) {}

  get isConnected(): boolean {
    return this.#session !== undefined;
  }

  /** From now on it takes the car's calls. */
  async switchOn(): Promise<this> {
    const { sockets, clock } = this.place;
    this.held.push(await listenForHid(sockets, clock, (channels) => this.#open(channels)));
    return this;
  }

  async switchOff(): Promise<void> {
    await Promise.all([this.disconnect(), ...this.held.splice(0).map((each) => each.close())]);
  }

  async connect(): Promise<void> {
    const { sockets, car } = this.place;
    this.#open(await dialHid(sockets, car, new AbortController().signal));
  }

  async disconnect(): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    await session?.close();
  }

  /** The car is then the one to disconnect. */
  unplug(): void {
    this.isUnplugged = true;
    this.send('control', { kind: 'control', operation: 'unplug' });
  }

  send(channel: HidChannel, message: HidMessage): void {
    if (!this.#session) throw new BluetoothFailure('not-connected', 'The car is not connected');
    this.#session.send(channel, message);
  }

  /** Each connection starts afresh. */
  protected abstract reset(): void;
  protected abstract hear(channel: HidChannel, message: HidMessage | Malformed): void;

  #open(channels: HidChannels): void {
    void this.disconnect();
    const session = (this.#session = new HidSession(this.place.clock, channels, {
      hear: (channel, message) => {
        if (message.kind !== 'control' || message.operation !== 'unplug')
          return this.hear(channel, message);
        this.isUnplugged = true;
        void this.disconnect();
      },
    }));
    this.reset();
    session.start(() => void (this.#session === session && this.disconnect()));
  }
}
