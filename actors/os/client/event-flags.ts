import { eventFlagsMachine } from '../../../machines/os/event-flags.js';
import { checkWhole } from './os-error.js';
import { OsObject } from './os-object.js';
import type { Scheduler } from './scheduler.js';
import type { Blocking, WaitOptions } from './task.js';

const ALL_BITS = 0xffff_ffff;

/** How to wait for event flags. */
export interface FlagWaitOptions extends WaitOptions {
  /** `any` by default. */
  mode?: 'any' | 'all';
  /** Clears the awaited flags as the wait ends, so that later waiters do not see them. */
  clear?: boolean;
}

/** Thirty-two flags. */
export class EventFlags extends OsObject<typeof eventFlagsMachine> {
  constructor(scheduler: Scheduler, name: string | undefined) {
    super(scheduler, eventFlagsMachine, name, undefined);
  }

  get bits(): number {
    return this.actor.getSnapshot().context.bits;
  }

  set(bits: number): void {
    this.atOnce(() => this.attempt({ type: 'flags.set', bits }));
  }

  clear(bits: number): void {
    this.atOnce(() => this.attempt({ type: 'flags.clear', bits }));
  }

  /** Returns those of the awaited flags that were set. */
  *wait(bits: number, options: FlagWaitOptions = {}): Blocking<number> {
    const wanted = checkWhole('The awaited flags', bits >>> 0, 1, ALL_BITS);
    let found = 0;
    yield* this.waiters.until(() => {
      found = (this.bits & wanted) >>> 0;
      if (options.mode === 'all' ? found !== wanted : found === 0) return false;
      return !options.clear || this.attempt({ type: 'flags.clear', bits: found });
    }, options);
    return found;
  }
}
