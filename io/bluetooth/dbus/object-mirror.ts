import type { ManagedObjects, Message } from 'dbus-native';
import { type Observable, Subject } from 'rxjs';

import { type BackOff, backOffDelay } from '../../../machines/kernel/back-off.js';
import type { BusConnection, Target } from './bus-connection.js';

const BUS = 'org.freedesktop.DBus';
/** BlueALSA takes its name a moment before it shows its objects. */
const REFETCH: BackOff = { firstMs: 100, longestMs: 30_000 };

export type Properties = Readonly<Record<string, unknown>>;

export interface MirroredObject extends Target {
  properties: Properties;
}

/** A live copy of one service's objects. It is empty while the service is away, and refills by itself. */
export class ObjectMirror {
  /** Something may have changed. */
  readonly changes: Observable<void>;

  /** The service's signals, for a caller that has asked the bus for them. */
  readonly signals = new Subject<Message>();

  readonly #changes = new Subject<void>();
  #objects: ManagedObjects | undefined;
  /** Counts the service's comings and goings, so that a slow answer from a past one is dropped. */
  #generation = 0;
  #cancelRefetch: (() => void) | undefined;

  constructor(
    readonly service: string,
    private readonly root: string,
  ) {
    this.changes = this.#changes.asObservable();
  }

  /** The unique name of the running service. It is new after each restart. */
  get owner(): string | undefined {
    return this.#objects?.owner;
  }

  /** Resolves once it is known whether the service is there. */
  async follow(bus: BusConnection): Promise<void> {
    void bus.closed.then(() => this.#clear());
    bus.client.connection.on('message', (message: Message) => {
      const { sender, member, body = [] } = message;
      if (member && sender === this.owner) this.signals.next(message);
      if (sender !== BUS || member !== 'NameOwnerChanged' || body[0] !== this.service) return;
      this.#clear();
      if (body[2]) void this.#load(bus);
    });
    await bus.client.addMatch(
      `type='signal',sender='${BUS}',member='NameOwnerChanged',arg0='${this.service}'`,
    );
    await this.#load(bus);
  }

  get(path: string, name: string): MirroredObject | undefined {
    const properties = this.#objects?.get(path)?.[name];
    return properties && { service: this.service, path, interface: name, properties };
  }

  /** The objects with an interface, in order of path, anywhere below `parent`. */
  find(name: string, parent = ''): MirroredObject[] {
    return (this.#objects?.paths() ?? [])
      .filter((path) => path.startsWith(`${parent}/`))
      .sort()
      .flatMap((path) => this.get(path, name) ?? []);
  }

  async #load(bus: BusConnection, failures = 0): Promise<void> {
    const generation = ++this.#generation;
    const owner = await bus.client.getNameOwner(this.service).catch(() => undefined);
    const objects = owner === undefined ? undefined : await this.#fetch(bus, owner);
    if (generation !== this.#generation) return objects?.close();
    if (owner !== undefined && !objects) {
      const again = (): void => void this.#load(bus, failures + 1);
      const timer = bus.clock.setTimeout(again, backOffDelay(failures + 1, REFETCH));
      this.#cancelRefetch = () => bus.clock.clearTimeout(timer);
    }
    this.#objects = objects;
    for (const change of ['added', 'changed', 'removed']) {
      objects?.on(change, () => this.#changes.next());
    }
    this.#changes.next();
  }

  /** The library's mirror keeps listening after a failed start, so the service is tried first. */
  async #fetch(bus: BusConnection, owner: string): Promise<ManagedObjects | undefined> {
    const manager = { service: owner, path: this.root, interface: `${BUS}.ObjectManager` };
    return bus
      .call(manager, 'GetManagedObjects')
      .then(() => bus.client.objects(owner, this.root))
      .catch(() => undefined);
  }

  #clear(): void {
    this.#generation++;
    this.#cancelRefetch?.();
    void this.#objects?.close();
    this.#objects = undefined;
    this.#changes.next();
  }
}
