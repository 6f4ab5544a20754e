import type { Observable } from 'rxjs';

import type { ModuleEvent, ModuleEventOf } from '../../../machines/module/events.js';
import type { ModulePort } from '../../../machines/module/ports.js';
import { type Bridge, createBridge } from '../../bridge.js';
import type { Clock } from '../../kernel/clock.js';
import { NetCalls } from './net.js';
import { SystemCalls } from './system.js';
import { WebCalls } from './web.js';
import { WlanCalls } from './wlan.js';
import { LinkCalls, typedOrder } from './link.js';
import { type HostSettings, hostSubsystem } from '../subsystem.js';

/** The data and time limit of an AT command. */
export interface AtOptions {
  /** For a command with a data phase. */
  data?: Uint8Array | string;
  timeoutMs?: number;
}

/**
 * A Wi-Fi module as promises and observables. A call rejects with a `UsageError` before anything is
 * sent if the syntax cannot carry a value, and with a `ModuleError` if the module does not confirm it.
 *
 * @example
 * const wifi = WifiModule.open(serialModule('/dev/ttyUSB1'), realClock());
 * await wifi.wlan.connect('Garage', 'open-sesame');
 */
export class WifiModule {
  readonly wlan: WlanCalls;
  readonly net: NetCalls;
  readonly web: WebCalls;
  readonly system: SystemCalls;
  /** Everything that happens. It completes at `close`. */
  readonly events: Observable<ModuleEvent>;

  readonly #link: LinkCalls;
  #ownsBridge = false;

  /** For a bridge that runs the module's actors already. */
  constructor(readonly bridge: Bridge) {
    this.#link = new LinkCalls(bridge);
    this.wlan = new WlanCalls(this.#link);
    this.net = new NetCalls(this.#link);
    this.web = new WebCalls(this.#link);
    this.system = new SystemCalls(this.#link);
    this.events = this.#link.events;
  }

  /** Runs the host's actors on a port, with no daemon. Calls wait until the port is open. */
  static open(port: ModulePort, clock: Clock, settings: HostSettings = {}): WifiModule {
    const bridge = createBridge(clock);
    const module = new WifiModule(bridge);
    module.#ownsBridge = true;
    bridge.connect('module', port);
    bridge.add(hostSubsystem(settings));
    return module;
  }

  /** Calls the listener with each such event, until `close`. Returns the function that ends that. */
  on<Type extends ModuleEvent['type']>(
    type: Type,
    listener: (event: ModuleEventOf<Type>) => void,
  ): () => void;
  /** With no listener: the events of these types, as an RxJS stream. */
  on<Type extends ModuleEvent['type']>(...types: Type[]): Observable<ModuleEventOf<Type>>;
  on(
    ...parameters: (ModuleEvent['type'] | ((event: never) => void))[]
  ): Observable<ModuleEvent> | (() => void) {
    const [type, listener] = parameters;
    if (typeof type !== 'string' || typeof listener !== 'function') {
      return this.#link.stream(...parameters.filter((one) => typeof one === 'string'));
    }
    const stop = this.bridge.on(type, (event) => listener(event as never));
    const untilClosed = this.#link.stream().subscribe();
    untilClosed.add(stop);
    return () => untilClosed.unsubscribe();
  }

  /** Sends a line as it is written. Resolves with the lines before `CMDRSP:OK`, and any data. */
  async sendAt(
    line: string,
    options: AtOptions = {},
  ): Promise<{ lines: string[]; data?: Uint8Array }> {
    const bytes = options.data === undefined ? undefined : Buffer.from(options.data);
    const order = { ...typedOrder(line, bytes), timeoutMs: options.timeoutMs };
    const { lines, data } = await this.#link.confirmed(order);
    return { lines, data };
  }

  /** Rejects the calls that are waiting. The module itself stays as it is. */
  async close(): Promise<void> {
    this.#link.close();
    if (this.#ownsBridge) await this.bridge.stop();
  }
}
