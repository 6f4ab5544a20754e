import {
  defer,
  filter,
  firstValueFrom,
  merge,
  type Observable,
  startWith,
  Subject,
  type Subscription,
  throwError,
  timeout,
} from 'rxjs';

import type { Clock } from '../../../actors/kernel/clock.js';
import { retryWithBackOff } from '../../../actors/kernel/retry-with-back-off.js';
import { schedulerOn } from '../../../actors/kernel/scheduler.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { BackOff } from '../../../machines/kernel/back-off.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { codeOf, messageOf } from '../../../protocols/kernel/failure.js';
import { systemBusAddress } from '../dbus/bus-address.js';
import { BusConnection } from '../dbus/bus-connection.js';
import { type MirroredObject, ObjectMirror } from '../dbus/object-mirror.js';

const REDIAL: BackOff = { firstMs: 500, longestMs: 30_000 };

export interface BluezOptions {
  /** Such as `hci0`, or its address. The first one, if left out. */
  adapter?: string;
  busAddress?: string;
  /** For a BlueALSA that was started with `--dbus`. */
  bluealsaService?: string;
}

/** bluetoothd and BlueALSA as they are right now. Either, and the bus itself, may come and go. */
export class BluezSystem {
  readonly bluez = new ObjectMirror('org.bluez', '/');
  readonly bluealsa: ObjectMirror;
  /** Something may have changed, in either service or in `problem`. */
  readonly changes: Observable<void>;
  /** False until the first look at both services has ended. */
  settled = false;

  readonly #attempts = new Subject<void>();
  readonly #dialling: Subscription;
  #bus: BusConnection | undefined;
  #busProblem: string | undefined;

  constructor(
    readonly clock: Clock,
    private readonly options: BluezOptions = {},
  ) {
    this.bluealsa = new ObjectMirror(options.bluealsaService ?? 'org.bluealsa', '/org/bluealsa');
    this.changes = merge(this.#attempts, this.bluez.changes, this.bluealsa.changes);
    const address = options.busAddress ?? systemBusAddress();
    const reportFailure = (error: unknown): void => {
      const cause = codeOf(error) ?? messageOf(error);
      this.#report(`Cannot use D-Bus at ${address} (${cause}); install dbus and start its service`);
    };
    this.#dialling = defer(() => this.#dial(address))
      .pipe(retryWithBackOff(clock, REDIAL, reportFailure))
      .subscribe(() => this.#report(undefined));
  }

  /** Throws while there is no connection. */
  get bus(): BusConnection {
    if (this.#bus) return this.#bus;
    throw new BluetoothFailure('invalid-state', this.#busProblem ?? 'D-Bus is not connected');
  }

  get adapter(): MirroredObject | undefined {
    const wanted = this.options.adapter?.toLowerCase();
    return this.bluez.find('org.bluez.Adapter1').find(({ path, properties }) => {
      const names = [path.split('/').at(-1), String(properties.Address).toLowerCase()];
      return wanted === undefined || names.includes(wanted);
    });
  }

  /** Why there is no adapter, and the remedy. */
  get problem(): string | undefined {
    if (this.#busProblem) return this.#busProblem;
    if (!this.bluez.owner) return 'bluetoothd is not running; install bluez and start its service';
    if (this.adapter) return undefined;
    return this.options.adapter === undefined
      ? 'There is no Bluetooth adapter; plug one in, or enable the built-in one'
      : `There is no Bluetooth adapter ${this.options.adapter}; check bluetooth.adapter`;
  }

  /** The devices that our adapter knows. */
  devices(): MirroredObject[] {
    const { adapter } = this;
    return adapter ? this.bluez.find('org.bluez.Device1', adapter.path) : [];
  }

  device(address: Address): MirroredObject | undefined {
    return this.devices().find(({ properties }) => properties.Address === address);
  }

  /** BlueALSA's objects for a device of BlueZ, such as its `org.bluealsa.PCM1` streams. */
  audioObjects(device: Pick<MirroredObject, 'path'>, name: string): MirroredObject[] {
    return this.bluealsa.find(name, device.path.replace('/org/bluez/', '/org/bluealsa/'));
  }

  /** Waits for the objects to meet a condition. An exception in it ends the wait. */
  async until(isMet: () => boolean, limitMs: number, complaint: string): Promise<void> {
    const expiry = () => throwError(() => new BluetoothFailure('timeout', complaint));
    await firstValueFrom(
      this.changes.pipe(
        startWith(undefined),
        filter(isMet),
        timeout({ first: limitMs, scheduler: schedulerOn(this.clock), with: expiry }),
      ),
    );
  }

  async close(): Promise<void> {
    this.#dialling.unsubscribe();
    await this.#bus?.close();
  }

  /** Yields once it is connected, and throws when the connection has ended. */
  async *#dial(address: string): AsyncGenerator<void> {
    try {
      const bus = (this.#bus = new BusConnection(this.clock, address));
      await Promise.all([
        this.bluez.follow(bus),
        this.bluealsa.follow(bus),
        bus.client.addMatch("type='signal',sender='org.bluez',member='Disconnected'"),
      ]);
      yield;
      await bus.closed;
      throw new Error('it closed the connection');
    } finally {
      await this.#bus?.close();
      this.#bus = undefined;
    }
  }

  #report(problem: string | undefined): void {
    this.#busProblem = problem;
    this.settled = true;
    this.#attempts.next();
  }
}

const shared = new WeakMap<Clock, BluezSystem>();

/** The one system that a daemon's features share. The Bluetooth feature opens and closes it. */
export function bluezSystem(clock: Clock, options?: BluezOptions): BluezSystem {
  const system = shared.get(clock) ?? new BluezSystem(clock, options);
  shared.set(clock, system);
  return system;
}
