import { type Connection, connectionId } from '../../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure, done, failed } from '../../../../machines/bluetooth/outcome.js';
import type { Offer, ServerId } from '../../../../machines/bluetooth/profiles/events.js';
import type { HidRole, HidSend } from '../../../../machines/bluetooth/profiles/hid-events.js';
import { faultOfDescriptor } from '../../../../machines/bluetooth/profiles/limits.js';
import type { Listener } from '../../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../../protocols/bluetooth/address.js';
import {
  type HidInfo,
  hidRecord,
  readHidInfo,
  SERVICE_CLASS,
} from '../../../../protocols/bluetooth/profiles/records.js';
import { failureOf } from './connections.js';
import { dialHid, type HidChannels, listenForHid } from './hid-channels.js';
import { HidSession } from './hid-session.js';
import { along } from './servers.js';
import type { Surroundings } from './surroundings.js';

/** Past this many, the oldest device is searched again when it next connects. */
const MAX_KNOWN_HID_DEVICES = 16;

/** Both HID roles. They share their two PSMs, so the kind of the caller decides whose call it is. */
export class Hid {
  readonly #servers = new Map<HidRole, ServerId>();
  readonly #infos = new Map<Address, HidInfo>();
  #listener: Listener | undefined;

  constructor(
    private readonly around: Surroundings,
    /** Aborted when the port closes. */
    private readonly closing: AbortSignal,
  ) {}

  connect({ id, address }: Connection, role: HidRole): void {
    const server = this.#servers.get(role);
    const dial = async (signal: AbortSignal): Promise<HidSession> => {
      if (server === undefined)
        throw new BluetoothFailure('invalid-state', `No ${role} server is running`);
      if (role === 'hidHost' && !this.#infos.has(address)) await this.describe(address, signal);
      return this.#session(role, await dialHid(this.around.sockets, address, signal));
    };
    this.around.connections.connect(id, dial, server);
  }

  async listen(server: ServerId, offer: Offer & { profile: HidRole }): Promise<Listener> {
    const { sockets, clock } = this.around;
    if (this.#servers.has(offer.profile)) {
      throw new BluetoothFailure('invalid-state', `There is a ${offer.profile} server already`);
    }
    const shared = (this.#listener ??= await listenForHid(sockets, clock, (channels) =>
      this.#accept(channels),
    ));
    this.#servers.set(offer.profile, server);
    const close = async (): Promise<void> => {
      this.#servers.delete(offer.profile);
      if (this.#servers.size) return;
      this.#listener = undefined;
      await shared.close();
    };
    const share = { channel: shared.channel, close };
    return 'app' in offer ? along(share, () => sockets.publish(hidRecord(offer.app))) : share;
  }

  send({ role, address, channel, message, call, requestId, endsCall }: HidSend): void {
    const { connections, emit } = this.around;
    const session = connections.sessionOf(connectionId(role, address));
    try {
      if (!(session instanceof HidSession)) {
        throw new BluetoothFailure('not-connected', `${address} has no ${role} connection`);
      }
      session.send(channel, message);
      if (call && endsCall) emit(done({ type: call, address, requestId }));
    } catch (thrown) {
      const { error, detail } = failureOf(thrown);
      if (call) emit(failed({ type: call, address, requestId }, error, detail));
    }
  }

  async describe(address: Address, signal: AbortSignal): Promise<void> {
    this.around.sockets.require('hidHost', address);
    const services = [SERVICE_CLASS.hid, SERVICE_CLASS.deviceId];
    const [[record] = [], [deviceId] = []] = await this.around.sdp.search(
      address,
      services,
      signal,
    );
    const info = record && readHidInfo(record, deviceId);
    if (!info) throw new BluetoothFailure('not-implemented', `${address} is not a HID device`);
    this.setInfo(address, info);
  }

  setInfo(address: Address, info: HidInfo): void {
    this.around.sockets.require('hidHost', address);
    const fault = faultOfDescriptor(info.descriptor);
    if (fault) throw new BluetoothFailure('invalid-argument', fault);
    this.#infos.delete(address);
    this.#infos.set(address, info);
    for (const oldest of [...this.#infos.keys()].slice(0, -MAX_KNOWN_HID_DEVICES))
      this.#infos.delete(oldest);
    this.around.emit({ type: 'hidHost.described', address, info });
  }

  #accept(channels: HidChannels): void {
    const { address } = channels.control;
    const isDevice =
      this.around.sockets.device(address)?.kind === 'input' || this.#infos.has(address);
    const hosts = this.#servers.has('hidHost') && (isDevice || !this.#servers.has('hidDevice'));
    const role = hosts ? 'hidHost' : 'hidDevice';
    const server = this.#servers.get(role) ?? '';
    this.around.connections.adopt(
      connectionId(role, address),
      this.#session(role, channels),
      server,
    );
  }

  #session(role: HidRole, channels: HidChannels): HidSession {
    const { address } = channels.control;
    // The key that woke a remote waits in its socket until the descriptor is there to read it by.
    const introduce = async (): Promise<void> => {
      const info = this.#infos.get(address);
      if (info) this.setInfo(address, info);
      else await this.describe(address, this.closing);
    };
    return new HidSession(this.around.clock, channels, {
      ...(role === 'hidHost' && { prepare: introduce }),
      hear: (channel, message) =>
        this.around.emit({ type: `${role}.received`, address, channel, message }),
    });
  }
}
