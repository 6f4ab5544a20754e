import { emit, setup } from 'xstate';

import { type Notice, notice } from '../../machines/kernel/events.js';
import type { DriverEvent } from './events.js';

/** Somebody who gets in, starts the music, skips twice, and then leaves the car to the user. */
export const simDriverMachine = setup({
  types: { emitted: {} as DriverEvent | Notice },
  actions: {
    turnKey: emit({ type: 'sim.turnKey', position: 'on' }),
    selectChanger: emit({ type: 'sim.select', source: 'changer' }),
    skip: emit({ type: 'sim.wheel', key: 'next' }),
    handOver: emit(notice('info', 'The car is yours now: use the cockpit, or end with Ctrl-C')),
  },
  delays: { moment: 1_000, settlingIn: 1_500, listening: 6_000 },
}).createMachine({
  id: 'simDriver',
  initial: 'gettingIn',
  states: {
    gettingIn: { after: { moment: { target: 'settlingIn', actions: 'turnKey' } } },
    settlingIn: { after: { settlingIn: { target: 'firstTrack', actions: 'selectChanger' } } },
    firstTrack: { after: { listening: { target: 'secondTrack', actions: 'skip' } } },
    secondTrack: { after: { listening: { target: 'thirdTrack', actions: 'skip' } } },
    thirdTrack: { after: { listening: { target: 'resting', actions: 'handOver' } } },
    resting: {},
  },
});
