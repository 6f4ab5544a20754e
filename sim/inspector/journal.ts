import type { EventObject } from 'xstate';

import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import { DRIVER_ID } from '../car/driver.js';
import { observe, type Observations, type Systems } from './observations.js';

export const MAX_ACTIONS = 300;

type Watched = Record<
  keyof Systems,
  Systems['world'] &
    Pick<ActorSystem, 'inputs' | 'clock'> & { bus: Pick<ActorSystem['bus'], 'traffic'> }
>;

/** Something that a user, or the demo's driver, did. */
export interface Action {
  time: number;
  system: keyof Systems;
  /** None for an event on the bus. */
  target?: string;
  event: EventObject;
  /** How things stood just before. */
  before: Observations;
}

/** Keeps what is done to a simulation from its start, to be written as a test. */
export class Journal {
  readonly actions: Action[] = [];
  readonly startTime: number;
  /** More was done than it can hold. */
  isOverfull = false;

  constructor(private readonly systems: Watched) {
    const { clock, inputs, bus } = systems.world;
    this.startTime = clock.now();
    for (const system of ['bridge', 'world'] as const) {
      systems[system].inputs.subscribe(({ time, input }) => {
        if (input.kind !== 'event' || input.source !== 'inspector') return;
        const { target, event } = input;
        this.#note({ time, system, target, event, before: observe(systems) });
      });
    }
    // The driver acts on a timer. Once its event is on the bus, the first effects are there too.
    let before: Observations = new Map();
    inputs.subscribe(({ input }) => {
      if (input.kind === 'timer' && input.actor === DRIVER_ID) before = observe(systems);
    });
    bus.traffic.subscribe(({ event, source }) => {
      if (source !== DRIVER_ID || !event.type.startsWith('sim.')) return;
      this.#note({ time: clock.now(), system: 'world', event, before });
    });
  }

  present(): Pick<Action, 'time' | 'before'> {
    return { time: this.systems.world.clock.now(), before: observe(this.systems) };
  }

  #note(action: Action): void {
    if (this.actions.length < MAX_ACTIONS) this.actions.push(action);
    else this.isOverfull = true;
  }
}
