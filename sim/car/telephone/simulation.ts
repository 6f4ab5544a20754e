import { defineActor } from '../../../actors/kernel/subsystem.js';
import type { Stage } from '../../stage.js';
import { simTelephoneMachine, type TelephoneKey, type TelephoneTouch } from './display.js';

/** The car's telephone lamps and pages. `car.monitor.open('telephone')` brings the pages up. */
export function simulateCarTelephone({ world }: Pick<Stage, 'world'>) {
  world.add({ name: 'simTelephone', actors: [defineActor('simTelephone', simTelephoneMachine)] });
  const snapshot = () => world.snapshot('simTelephone', simTelephoneMachine);
  const touch = (event: TelephoneTouch): void => world.send(event);

  return {
    press(...keys: TelephoneKey[]): void {
      for (const key of keys) touch({ type: 'sim.telephoneKey', key });
    },
    hold: (key: TelephoneKey): void => touch({ type: 'sim.telephoneKey', key, isHeld: true }),
    /** Pushes the knob on the entry with this text. */
    choose(text: string): void {
      const { entries } = snapshot().context;
      if (!entries.includes(text))
        throw new Error(`The page has no "${text}", only: ${entries.join(', ')}`);
      touch({ type: 'sim.telephoneEntry', row: entries.indexOf(text) });
    },
    get page() {
      return snapshot().value;
    },
    /** `lamps`, the status `flags`, and the page's `entries`, `name` and `number`. */
    get shown() {
      return snapshot().context;
    },
  };
}
