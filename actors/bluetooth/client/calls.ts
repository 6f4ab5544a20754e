import {
  type Profile,
  connectionId,
  type ConnectionId,
} from '../../../machines/bluetooth/connection/events.js';
import { type BluetoothError, BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Offer, ServerId } from '../../../machines/bluetooth/profiles/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { Bridge } from '../../bridge.js';
import type { BridgeEvent } from '../../events.js';
import { Requests } from '../../kernel/requests.js';

/** Every machine has a shorter limit of its own. This one covers a call that a crash has lost. */
const CALL_LIMIT_MS = 120_000;
const CLOSED = 'Bluetooth has been closed';

/** Gives a call's result once an event has brought it. It throws to fail the call. */
type Reader<Result> = (event: BridgeEvent) => Result | undefined;

const isOutcome = (event: BridgeEvent) =>
  event.type === 'bluetooth.done' || event.type === 'bluetooth.failed';

/** What the calls of every profile are made of. */
export class BluetoothCalls {
  readonly #requests: Requests<BridgeEvent>;

  constructor(readonly bridge: Bridge) {
    this.#requests = new Requests(bridge, (event) =>
      isOutcome(event) ? event.requestId : undefined,
    );
  }

  /** For a call that ends in an event which `read` knows, unless it is refused. */
  async ask<Result>(
    command: BridgeEvent,
    read?: Reader<Result>,
    whenDone?: () => Result | undefined,
  ): Promise<Result> {
    // Leaves the turn of a listener that makes the call, so that a full family shows within `send`.
    await Promise.resolve();
    const { bridge } = this;
    const { type } = command;
    if (this.#requests.isClosed) throw new BluetoothFailure('invalid-state', CLOSED);
    const result = await this.#requests.ask({
      send: ({ id, failAfter }) => {
        failAfter(CALL_LIMIT_MS, () => new BluetoothFailure('timeout', `${type} had no outcome`));
        const { refusedActors } = bridge.counters;
        const call = { ...command, requestId: id };
        bridge.send(call);
        if (bridge.counters.refusedActors === refusedActors) return;
        throw new BluetoothFailure('busy', `There is no room for ${type}; close another first`);
      },
      onReply: (event) => {
        if (event.type === 'bluetooth.failed')
          throw new BluetoothFailure(event.error, event.detail);
        return whenDone?.();
      },
      onReport: read,
    });
    if (result === undefined) throw new BluetoothFailure('cancelled', CLOSED);
    return result;
  }

  /** For a call that ends in an `Outcome`. */
  async call(command: BridgeEvent): Promise<void> {
    await this.ask(command, undefined, () => true);
  }

  /** For a call whose result is an event that comes before its `Outcome`. */
  query<Result>(
    command: BridgeEvent & { address: Address },
    pick: Reader<Result>,
  ): Promise<Result> {
    let result: Result | undefined;
    const note = (event: BridgeEvent): undefined => {
      if (Reflect.get(event, 'address') === command.address) result = pick(event) ?? result;
    };
    return this.ask(command, note, () => result);
  }

  /** Resolves once the connection is up. */
  async connect(
    id: ConnectionId,
    command: BridgeEvent = { type: 'connection.open', id },
  ): Promise<void> {
    await this.ask(command, (event) => {
      throwIfClosed(id, event);
      return (
        (event.type === 'connection.changed' && event.id === id && event.state === 'connected') ||
        undefined
      );
    });
  }

  async disconnect(profile: Profile, address: Address): Promise<void> {
    const id = connectionId(profile, address);
    await this.ask(
      { type: 'connection.close', id },
      (event) => (event.type === 'connection.closed' && event.id === id) || undefined,
    );
  }

  /** Resolves with the offer as it stands, its channel filled in. */
  start(server: ServerId, offer: Offer): Promise<Offer> {
    return this.ask({ type: 'server.start', server, offer }, (event) => {
      if (event.type === 'server.closed' && event.server === server) {
        throw new BluetoothFailure(
          event.error ?? 'cancelled',
          event.detail ?? 'The server was stopped',
        );
      }
      const isUp =
        event.type === 'server.changed' && event.server === server && event.state === 'listening';
      return isUp ? event.offer : undefined;
    });
  }

  async stop(server: ServerId): Promise<void> {
    await this.ask(
      { type: 'server.stop', server },
      (event) => (event.type === 'server.closed' && event.server === server) || undefined,
    );
  }

  /** Throws unless the profile has been initialised. */
  require(profile: Profile): void {
    if (!this.#isEnabled(profile)) {
      throw new BluetoothFailure(
        'invalid-state',
        `${profile} is not initialised; call its init first`,
      );
    }
  }

  async init(profile: Profile): Promise<void> {
    if (this.#isEnabled(profile)) {
      throw new BluetoothFailure('invalid-state', `${profile} is initialised already`);
    }
    await this.ask(
      { type: 'bluetooth.enable', profile },
      ({ type }) => type === 'bluetooth.adapter' || undefined,
    );
  }

  /** Resolves once the profile's connections and servers have ended. */
  async deinit(profile: Profile, servers: Iterable<ServerId>): Promise<void> {
    this.require(profile);
    await Promise.allSettled([...servers].map((server) => this.stop(server)));
    await this.ask(
      { type: 'bluetooth.disable', profile },
      ({ type }) => type === 'bluetooth.adapter' || undefined,
    );
  }

  close(): void {
    this.#requests.close();
  }

  #isEnabled(profile: Profile): boolean {
    return this.bridge.latest('bluetooth.adapter')?.profiles.includes(profile) ?? false;
  }
}

function throwIfClosed(id: ConnectionId, event: BridgeEvent): void {
  if (event.type !== 'connection.closed' || event.id !== id) return;
  const ends: Record<string, BluetoothError> = {
    local: 'cancelled',
    remote: 'rejected',
    lost: 'not-connected',
  };
  const error = ends[event.reason] ?? (event.reason as BluetoothError);
  throw new BluetoothFailure(error, event.detail ?? `${id}: ${error}`);
}
