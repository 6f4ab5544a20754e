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

/** Every machine has a shorter limit of its own. This one covers a call that a crash has lost. */
export const CALL_LIMIT_MS = 120_000;

/** Gives a call's result once an event has brought it. It throws to fail the call. */
type Judge<Result> = (event: BridgeEvent) => Result | undefined;

function subjectOf(command: BridgeEvent): string {
  if ('id' in command) return command.id;
  if ('server' in command) return command.server;
  return 'address' in command ? String(command.address) : '';
}

/** Turns commands on the bus, and the events that end them, into promises. */
export class Caller {
  /** By the call and its subject. Outcomes name no more than that, so a twin is refused here. */
  readonly #pending = new Map<string, (failure: BluetoothFailure) => void>();
  #isClosed = false;

  constructor(readonly bridge: Bridge) {}

  async ask<Result>(command: BridgeEvent, judge: Judge<Result>): Promise<Result> {
    // Leaves the turn of a listener that makes the call, so that a refusal comes within `send`.
    await Promise.resolve();
    const { bridge } = this;
    const title = `${command.type} ${subjectOf(command)}`.trim();
    if (this.#isClosed) throw new BluetoothFailure('invalid-state', 'Bluetooth has been closed');
    if (this.#pending.has(title))
      throw new BluetoothFailure('busy', `${title} is under way already`);
    return new Promise((resolve, reject) => {
      let isSending = true;
      const settle = (): void => {
        this.#pending.delete(title);
        bridge.clock.clearTimeout(timer);
        listening.unsubscribe();
      };
      const fail = (failure: BluetoothFailure): void => {
        settle();
        reject(failure);
      };
      const giveUp = (): void => fail(new BluetoothFailure('timeout', `${title} had no outcome`));
      const timer = bridge.clock.setTimeout(giveUp, CALL_LIMIT_MS);
      const listening = bridge.bus.traffic.subscribe(({ event }) => {
        try {
          const isOurs = isSending || concerns(event, command);
          if (event.type === 'bluetooth.failed' && event.call === command.type && isOurs) {
            throw new BluetoothFailure(event.error, event.detail);
          }
          const result = judge(event);
          if (result === undefined) return;
          settle();
          resolve(result);
        } catch (error) {
          fail(error as BluetoothFailure);
        }
      });
      this.#pending.set(title, fail);
      const { refusedActors } = bridge.counters;
      bridge.send(command);
      isSending = false;
      if (bridge.counters.refusedActors !== refusedActors) {
        fail(new BluetoothFailure('busy', `There is no room for ${title}; close another first`));
      }
    });
  }

  /** For a call that ends in an `Outcome`. */
  async call(command: BridgeEvent): Promise<void> {
    await this.ask(command, (event) => isEndOf(command, event));
  }

  /** For a call whose result is an event that comes before its `Outcome`. */
  async query<Result>(
    command: BridgeEvent & { address: Address },
    pick: Judge<Result>,
  ): Promise<Result> {
    let result: Result | undefined;
    return this.ask(command, (event) => {
      if (isAbout(event, command.address)) result = pick(event) ?? result;
      return isEndOf(command, event) && result;
    });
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
    this.#isClosed = true;
    for (const fail of [...this.#pending.values()]) {
      fail(new BluetoothFailure('cancelled', 'Bluetooth has been closed'));
    }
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

function isAbout(event: BridgeEvent, address: unknown): boolean {
  return 'address' in event && event.address === address;
}

/** An outcome names no connection or server, but those are only ever refused at once. */
function concerns(outcome: BridgeEvent, command: BridgeEvent): boolean {
  return 'address' in command ? isAbout(outcome, command.address) : !subjectOf(command);
}

function isEndOf(command: BridgeEvent, event: BridgeEvent): true | undefined {
  const isDone = event.type === 'bluetooth.done' && event.call === command.type;
  return (isDone && concerns(event, command)) || undefined;
}
