import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { type BackOff, backOffDelay } from '../../kernel/back-off.js';
import { type Notice, notice } from '../../kernel/events.js';
import type { SetCapabilities } from '../a2dp/events.js';
import type { Profile } from '../connection/events.js';
import { type Failed, failed } from '../outcome.js';
import { type CallStack, callStack } from '../stack-port.js';
import { faultOf } from './call-limits.js';
import type {
  Adapter,
  AdapterChanged,
  AdapterReported,
  Device,
  DevicesChanged,
  GapCall,
  ProfileCommand,
} from './events.js';

const POWER_ON_BACK_OFF: BackOff = { firstMs: 3_000, longestMs: 60_000 };
const USUAL_PROFILES: Profile[] = ['link', 'a2dpSink', 'a2dpSource', 'avrcp', 'hfp'];
const STAYS_OFF = 'The Bluetooth adapter does not power on; try "rfkill unblock bluetooth"';

const CALLS = [
  'gap.setScanMode',
  'gap.setName',
  'gap.setClass',
  'gap.setEir',
  'gap.setBadChannels',
  'gap.setPageTimeout',
  'gap.setPageScan',
  'gap.readName',
  'gap.readServices',
  'gap.findService',
  'gap.readRssi',
  'gap.setSniff',
  'gap.setAutoSniff',
  'gap.switchRole',
  'bluetooth.forget',
  'a2dp.setCapabilities',
] as const;

function onEachCall<const Transition>(transition: Transition) {
  const entries = CALLS.map((type) => [type, transition]);
  return Object.fromEntries(entries) as Record<(typeof CALLS)[number], Transition>;
}

/** Keeps the adapter powered and named, and lets calls through to it while it is. */
export const adapterMachine = setup({
  types: {
    input: {} as { name: string },
    context: {} as {
      name: string;
      profiles: Profile[];
      adapter?: Adapter;
      problem?: string;
      devices: Device[];
      attempts: number;
    },
    events: {} as
      | AdapterReported
      | DevicesChanged
      | AdapterChanged
      | ProfileCommand
      | GapCall
      | SetCapabilities,
    emitted: {} as AdapterChanged | CallStack | Failed | Notice,
  },
  guards: {
    isPowered: ({ event }) => event.type === 'stack.adapter' && event.adapter?.powered === true,
    isOff: ({ event }) => event.type === 'stack.adapter' && event.adapter?.powered === false,
  },
  actions: {
    askForReport: emit(callStack({ type: 'gap.report' })),
    powerOn: emit(callStack({ type: 'gap.powerOn' })),
    setName: emit(({ context: { name } }) => callStack({ type: 'gap.setName', name })),
    countAttempt: assign({ attempts: ({ context }) => context.attempts + 1 }),
    noteAdapter: assign(({ event }) => {
      assertEvent(event, 'stack.adapter');
      return { adapter: event.adapter, problem: undefined, attempts: 0 };
    }),
    noteDevices: assign(({ event }) => {
      assertEvent(event, 'bluetooth.devices');
      return { devices: event.devices };
    }),
    dropAdapter: assign({ adapter: undefined }),
    noteProblem: enqueueActions(({ context, event, enqueue }) => {
      const problem = event.type === 'stack.adapter' ? event.problem : STAYS_OFF;
      if (problem && problem !== context.problem) enqueue.emit(notice('warn', problem));
      enqueue.assign({ problem });
    }),
    changeProfiles: assign(({ context, event }) => {
      assertEvent(event, ['bluetooth.enable', 'bluetooth.disable']);
      const others = context.profiles.filter((profile) => profile !== event.profile);
      return { profiles: event.type === 'bluetooth.enable' ? [...others, event.profile] : others };
    }),
    recallProfiles: assign(({ event }) => {
      assertEvent(event, 'bluetooth.adapter');
      return { profiles: event.profiles };
    }),
    report: emit(({ context: { adapter, problem, profiles } }) => ({
      type: 'bluetooth.adapter' as const,
      adapter,
      problem,
      profiles,
    })),
    passOn: emit(({ event }) => {
      assertEvent(event, [...CALLS]);
      const fault = faultOf(event);
      return fault ? failed(event, 'invalid-argument', fault) : callStack(event);
    }),
    refuse: emit(({ context, event }) =>
      failed(event, 'invalid-state', context.problem ?? 'The adapter is not ready yet'),
    ),
  },
  delays: { powerOn: ({ context }) => backOffDelay(context.attempts, POWER_ON_BACK_OFF) },
}).createMachine({
  id: 'bluetoothAdapter',
  context: ({ input }) => ({
    name: input.name,
    profiles: USUAL_PROFILES,
    devices: [],
    attempts: 0,
  }),
  meta: { ownerEvents: ['bluetooth.forget'] },
  entry: 'askForReport',
  initial: 'absent',
  on: {
    'stack.adapter': [
      { guard: 'isPowered', target: '.ready', actions: 'noteAdapter' },
      { guard: 'isOff', target: '.poweringOn', actions: 'report' },
      { target: '.absent', actions: ['noteProblem', 'report'] },
    ],
    'bluetooth.devices': { actions: 'noteDevices' },
    'bluetooth.enable': { actions: ['changeProfiles', 'report'] },
    'bluetooth.disable': { actions: ['changeProfiles', 'report'] },
    'bluetooth.adapter': {
      description: 'A program may give it an earlier report to carry on from.',
      actions: 'recallProfiles',
    },
    ...onEachCall({ actions: 'refuse' }),
  },
  states: {
    absent: { description: 'The port says when bluetoothd or the adapter has come.' },
    poweringOn: {
      entry: ['countAttempt', 'powerOn'],
      after: {
        powerOn: { target: 'poweringOn', reenter: true, actions: ['noteProblem', 'report'] },
      },
    },
    ready: {
      entry: ['setName', 'report'],
      exit: 'dropAdapter',
      on: {
        'stack.adapter': { guard: 'isPowered', actions: ['noteAdapter', 'report'] },
        ...onEachCall({ actions: 'passOn' }),
      },
    },
  },
});
