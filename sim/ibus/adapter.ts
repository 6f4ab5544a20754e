import { Subject } from 'rxjs';

import {
  serialCommands,
  type SerialEvent,
  type SerialPort,
} from '../../machines/kernel/serial-port.js';
import type { Wire } from './wire.js';

/** The bridge's adapter on a simulated wire, and what can go wrong with it. */
export class SimulatedAdapter {
  /** Whether the bridge hears its own bytes. */
  echo = true;
  /** `wired` is asserted while the bus is free; `unreadable` is as on a pseudo-terminal. */
  cts: 'wired' | 'stuck' | 'unreadable' = 'wired';
  readonly port: SerialPort<'serial'>;

  readonly #events = new Subject<SerialEvent<'serial'>>();
  #state: 'unplugged' | 'closed' | 'open' = 'closed';
  #collisionsDue = 0;

  constructor(private readonly wire: Wire) {
    wire.reads.subscribe(({ bytes, senders }) => {
      const isAudible = this.echo || senders.some((sender) => sender !== 'bridge');
      if (this.#state === 'open' && isAudible) this.#events.next({ type: 'serial.data', bytes });
    });
    this.port = {
      events: this.#events,
      commands: serialCommands('serial', {
        open: () => this.#open(),
        write: (bytes) => this.#write(bytes),
        readCts: () => {
          const asserted = { wired: !wire.busy, stuck: false, unreadable: null }[this.cts];
          this.#events.next({ type: 'serial.cts', asserted });
        },
      }),
      close: () => {
        this.#state = 'closed';
        this.#events.complete();
      },
    };
  }

  unplug(): void {
    const wasOpen = this.#state === 'open';
    this.#state = 'unplugged';
    const reason = 'The simulated adapter was unplugged';
    if (wasOpen) this.#events.next({ type: 'serial.closed', fault: 'lost', reason });
  }

  plugIn(): void {
    if (this.#state === 'unplugged') this.#state = 'closed';
  }

  /** Another sender starts together with each of the bridge's next frames. */
  collideNext(frames = 1): void {
    this.#collisionsDue = frames;
  }

  #open(): void {
    if (this.#state === 'unplugged') {
      const reason = 'The simulated adapter is not there';
      return this.#events.next({ type: 'serial.closed', fault: 'missing', reason });
    }
    this.#state = 'open';
    this.#events.next({ type: 'serial.opened' });
  }

  #write(bytes: Uint8Array): void {
    if (this.#state !== 'open') return;
    this.wire.transmit('bridge', bytes);
    if (this.#collisionsDue === 0) return;
    this.#collisionsDue--;
    this.wire.transmit('noise', Uint8Array.of(0, 0));
  }
}
