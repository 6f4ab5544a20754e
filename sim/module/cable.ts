import { Subject } from 'rxjs';

import type { Clock } from '../../actors/kernel/clock.js';
import { serialCommands, type SerialEvent } from '../../machines/kernel/serial-port.js';
import type { ModuleLine } from '../../machines/module/ports.js';

/** Some delay, so that no answer arrives inside the call that caused it. */
export const CABLE_DELAY_MS = 1;

/** A serial cable inside the process. Pulling it closes the host's end, as with a USB adapter. */
export class Cable {
  readonly host: ModuleLine;
  readonly device: ModuleLine;

  readonly #toHost = new Subject<SerialEvent<'uart'>>();
  readonly #toDevice = new Subject<SerialEvent<'uart'>>();
  #state: 'unplugged' | 'closed' | 'open' = 'closed';

  constructor(private readonly clock: Clock) {
    this.host = this.#end(this.#toHost, this.#toDevice, () => this.#openHostEnd());
    this.device = this.#end(this.#toDevice, this.#toHost, () =>
      this.#toDevice.next({ type: 'uart.opened' }),
    );
  }

  unplug(): void {
    this.#state = 'unplugged';
    this.#toHost.next({
      type: 'uart.closed',
      fault: 'lost',
      reason: "The module's cable was pulled",
    });
  }

  plugIn(): void {
    if (this.#state === 'unplugged') this.#state = 'closed';
  }

  #openHostEnd(): void {
    if (this.#state === 'unplugged') return this.unplug();
    this.#state = 'open';
    this.#toHost.next({ type: 'uart.opened' });
  }

  #end(
    own: Subject<SerialEvent<'uart'>>,
    far: Subject<SerialEvent<'uart'>>,
    open: () => void,
  ): ModuleLine {
    const write = (bytes: Uint8Array): void => {
      if (this.#state !== 'open') return;
      this.clock.setTimeout(() => {
        if (this.#state === 'open') far.next({ type: 'uart.data', bytes });
      }, CABLE_DELAY_MS);
    };
    const readCts = (): void => own.next({ type: 'uart.cts', asserted: null });
    return {
      events: own,
      commands: serialCommands('uart', { open, write, readCts }),
      close: () => own.complete(),
    };
  }
}
