import { connectionId } from '../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Offer, ServerId } from '../../../machines/bluetooth/profiles/events.js';
import { faultOfChannel } from '../../../machines/bluetooth/profiles/limits.js';
import type { Endpoint } from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { SerialService } from '../../../protocols/bluetooth/profiles/records.js';
import type { BluetoothSocket } from './bluetooth-socket.js';
import type { ProfilesPort } from '../pipeline/profiles/profiles-port.js';
import type { BluetoothCalls } from './calls.js';

/** An SPP or L2CAP service that is listening. */
export interface BluetoothServer {
  /** Its RFCOMM channel or its PSM. */
  readonly channel: number;
  /** Closes its connections, and then itself. */
  close(): Promise<void>;
}

/** Whether a Bluetooth socket needs an encrypted link. */
export interface Security {
  /** False lets a device that is not paired take part, with no encryption. */
  secure?: boolean;
}

/** Takes each connection that a server accepts. */
export type OnSocket = (socket: BluetoothSocket) => void;

/** What SPP and L2CAP have in common. */
abstract class StreamCalls {
  protected abstract readonly profile: Endpoint['protocol'];
  readonly #servers = new Set<ServerId>();
  #serversMade = 0;

  constructor(
    protected readonly calls: BluetoothCalls,
    private readonly streams: ProfilesPort['streams'],
  ) {}

  init(): Promise<void> {
    return this.calls.init(this.profile);
  }

  /** Closes every connection and every server. */
  deinit(): Promise<void> {
    return this.calls.deinit(this.profile, this.#servers);
  }

  /** `channel` is an RFCOMM channel or a PSM. */
  async connect(
    address: Address,
    channel: number,
    { secure = true }: Security = {},
  ): Promise<BluetoothSocket> {
    const { calls, streams, profile } = this;
    calls.require(profile);
    const fault = faultOfChannel(profile, channel);
    if (fault) throw new BluetoothFailure('invalid-argument', fault);
    const id = connectionId(profile, address.toUpperCase(), channel);
    let socket: BluetoothSocket | undefined;
    const opening = streams.opened.subscribe((opened) => {
      if (opened.id === id && opened.server === undefined) socket = opened.socket;
    });
    if (secure) streams.insecure.delete(id);
    else streams.insecure.add(id);
    try {
      await calls.connect(id);
    } finally {
      opening.unsubscribe();
      streams.insecure.delete(id);
    }
    if (socket) return socket;
    throw new BluetoothFailure('not-connected', `${id} was closed as it opened`);
  }

  async closeServers(): Promise<void> {
    this.calls.require(this.profile);
    if (!this.#servers.size)
      throw new BluetoothFailure('not-found', `There is no ${this.profile} server`);
    await Promise.all([...this.#servers].map((server) => this.calls.stop(server)));
  }

  protected async serve(offer: Offer, onSocket: OnSocket): Promise<BluetoothServer> {
    const { calls } = this;
    const server = `${this.profile}${++this.#serversMade}`;
    const serving = this.streams.opened.subscribe((opened) => {
      if (opened.server === server) onSocket(opened.socket);
    });
    serving.add(() => this.#servers.delete(server));
    serving.add(
      calls.bridge.bus.stream('server.closed').subscribe((closed) => {
        if (closed.server === server) serving.unsubscribe();
      }),
    );
    this.#servers.add(server);
    try {
      const { channel } = (await calls.start(server, offer)) as { channel: number };
      return { channel, close: () => calls.stop(server) };
    } catch (error) {
      serving.unsubscribe();
      throw error;
    }
  }
}

/** Serial ports over Bluetooth, as `bluetooth.spp`. */
export class SppCalls extends StreamCalls {
  protected readonly profile = 'spp';

  /** With no `channel`, it takes one that is free. Other devices find it by its name. */
  listen(
    options: { name: string; channel?: number } & Security,
    onSocket: OnSocket,
  ): Promise<BluetoothServer> {
    return this.serve({ profile: 'spp', ...options }, onSocket);
  }

  /** The serial ports that a device offers. */
  discover(address: Address): Promise<SerialService[]> {
    return this.calls.query({ type: 'spp.discover', address: address.toUpperCase() }, (event) =>
      event.type === 'spp.discovered' ? event.services : undefined,
    );
  }
}

/** L2CAP channels, as `bluetooth.l2cap`. */
export class L2capCalls extends StreamCalls {
  protected readonly profile = 'l2cap';

  listen(
    { psm, ...security }: { psm: number } & Security,
    onSocket: OnSocket,
  ): Promise<BluetoothServer> {
    return this.serve({ profile: 'l2cap', channel: psm, ...security }, onSocket);
  }
}
