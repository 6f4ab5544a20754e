import { emit, setup } from 'xstate';

import { type Notice, notice } from '../../machines/kernel/events.js';
import type { PhoneAction } from '../bluetooth/hfp/events.js';
import type { LeaveNetwork } from '../wifi/machines/traffic.js';
import type { DriverEvent } from './events.js';

export const DRIVER_ID = 'driver';

/** Turns the knob of a menu that has just opened to the row that begins so, and pushes it. */
export interface ChooseRow {
  type: 'driver.choose';
  row: string;
}

/** What there is to show. */
export interface Tour {
  hasMonitor: boolean;
}

/** Somebody who shows music, a call, a video and Wi-Fi in a minute, and then leaves the car to the user. */
export const simDriverMachine = setup({
  types: {
    input: {} as Tour,
    context: {} as Tour,
    events: {} as { type: 'driver.makeWay' },
    emitted: {} as DriverEvent | ChooseRow | PhoneAction | LeaveNetwork | Notice,
  },
  actions: {
    turnKey: emit({ type: 'sim.turnKey', position: 'on' }),
    selectChanger: emit({ type: 'sim.select', source: 'changer' }),
    skip: emit({ type: 'sim.wheel', key: 'next' }),
    haveHomeCall: emit({ type: 'sim.call.ring', number: '+441632960001' }),
    pressTalk: emit({ type: 'sim.wheel', key: 'talk' }),
    haveThemHangUp: emit({ type: 'sim.call.hangUp' }),
    chooseVideos: emit({ type: 'driver.choose', row: 'Vid' }),
    pushKnob: emit({ type: 'sim.monitorKey', key: 'knob' }),
    leaveNetwork: emit({ type: 'traffic.leave' }),
    handOver: emit(notice('info', 'The car is yours now: use the cockpit, or end with Ctrl-C')),
  },
  guards: { hasMonitor: ({ context }) => context.hasMonitor },
  delays: { moment: 1_000, glance: 2_000, while: 6_000, film: 10_000 },
}).createMachine({
  id: 'simDriver',
  context: ({ input }) => input,
  initial: 'touring',
  states: {
    touring: {
      initial: 'gettingIn',
      on: { 'driver.makeWay': 'resting' },
      onDone: 'resting',
      states: {
        gettingIn: { after: { moment: { target: 'settlingIn', actions: 'turnKey' } } },
        settlingIn: { after: { glance: { target: 'firstTrack', actions: 'selectChanger' } } },
        firstTrack: { after: { while: { target: 'secondTrack', actions: 'skip' } } },
        secondTrack: { after: { while: { target: 'ringing', actions: 'haveHomeCall' } } },
        ringing: { after: { glance: { target: 'talking', actions: 'pressTalk' } } },
        talking: { after: { while: { target: 'afterCall', actions: 'haveThemHangUp' } } },
        afterCall: {
          after: {
            while: [
              { guard: 'hasMonitor', target: 'inMenu', actions: 'pushKnob' },
              { target: 'rejoining', actions: 'leaveNetwork' },
            ],
          },
        },
        inMenu: { after: { glance: { target: 'inVideoList', actions: 'chooseVideos' } } },
        inVideoList: { after: { glance: { target: 'watching', actions: 'pushKnob' } } },
        watching: { after: { film: { target: 'rejoining', actions: 'leaveNetwork' } } },
        rejoining: { after: { film: 'done' } },
        done: { type: 'final' },
      },
    },
    resting: { entry: 'handOver' },
  },
});
