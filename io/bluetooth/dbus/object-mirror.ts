import type { ManagedObjects, Message } from 'dbus-native';
import { defer, finalize, type Observable, Subject, Subscription } from 'rxjs';

import { retryWithBackOff } from '../../../actors/kernel/retry-with-back-off.js';
import type { BackOff } from '../../../machines/kernel/back-off.js';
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
  #loading: Subscription | undefined;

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

  /** Resolves after the first attempt, however that ends. */
  #load(bus: BusConnection): Promise<void> {
    this.#loading?.unsubscribe();
    const loading = (this.#loading = new Subscription());
    const attempt = async (): Promise<void> => {
      const objects = await this.#fetch(bus);
      // The service has come or gone meanwhile.
      if (loading.closed) return objects?.close();
      this.#objects = objects;
      for (const change of ['added', 'changed', 'removed']) {
        objects?.on(change, () => this.#changes.next());
      }
      this.#changes.next();
    };
    return new Promise((settle) => {
      const retry = retryWithBackOff(bus.clock, REFETCH, () => settle());
      loading.add(defer(attempt).pipe(retry, finalize(settle)).subscribe());
    });
  }

  async #fetch(bus: BusConnection): Promise<ManagedObjects | undefined> {
    const owner = await bus.client.getNameOwner(this.service).catch(() => undefined);
    if (owner === undefined) return undefined;
    // The library's mirror keeps listening after a failed start, so the service is tried first.
    const manager = { service: owner, path: this.root, interface: `${BUS}.ObjectManager` };
    await bus.call(manager, 'GetManagedObjects');
    return bus.client.objects(owner, this.root);
  }

  #clear(): void {
    this.#loading?.unsubscribe();
    void this.#objects?.close();
    this.#objects = undefined;
    this.#changes.next();
  }
}
