import { assertEvent, assign, emit, setup } from 'xstate';

import { type Notice, notice } from '../kernel/events.js';
import { type ModuleEventOf, request } from './events.js';
import { LOST_REQUEST_MS } from './timing.js';

const OTA_STALL_MS = 30_000;
const OWN_ID = 'module.firmware';

type InputEvent = ModuleEventOf<
  | `module.firmware.${'started' | 'progressed' | 'failed' | 'stopped'}`
  | `module.${'link' | 'restarted'}`
>;

/** Sees an update through: it abandons one that fails or stalls, and restarts into a complete one. */
export const moduleFirmwareMachine = setup({
  types: {
    context: {} as { size: number; sent: number },
    events: {} as InputEvent,
    emitted: {} as ModuleEventOf<'module.request'> | Notice,
  },
  actions: {
    noteProgress: assign(({ event }) => {
      assertEvent(event, ['module.firmware.started', 'module.firmware.progressed']);
      return event.type === 'module.firmware.started'
        ? { size: event.size, sent: 0 }
        : { sent: event.sent };
    }),
    stopUpdate: emit(request(OWN_ID, { name: 'stopOta' })),
    restartModule: emit(request(OWN_ID, { name: 'RST' })),
    reportAbandoned: emit(({ context: { sent, size } }) =>
      notice('warn', `The module's firmware update ended at ${sent} of ${size} bytes`),
    ),
  },
  guards: {
    isInstalled: ({ event }) => {
      assertEvent(event, 'module.firmware.stopped');
      return event.installed;
    },
  },
  delays: { stall: OTA_STALL_MS, lostRequest: LOST_REQUEST_MS },
}).createMachine({
  id: 'moduleFirmware',
  context: { size: 0, sent: 0 },
  on: {
    'module.firmware.started': { target: '.transferring', actions: 'noteProgress' },
    'module.firmware.stopped': [{ guard: 'isInstalled', target: '.restarting' }, '.idle'],
  },
  initial: 'idle',
  states: {
    idle: {},
    transferring: {
      on: {
        'module.firmware.progressed': {
          target: 'transferring',
          reenter: true,
          actions: 'noteProgress',
        },
        'module.firmware.failed': 'abandoning',
        'module.restarted': { target: 'idle', actions: 'reportAbandoned' },
      },
      after: { stall: 'abandoning' },
    },
    abandoning: {
      description: 'The module keeps its old firmware, and must be told before it takes another.',
      entry: ['reportAbandoned', 'stopUpdate'],
      after: { lostRequest: 'idle' },
    },
    restarting: {
      entry: 'restartModule',
      on: { 'module.link': 'idle' },
      after: { lostRequest: 'idle' },
    },
  },
});
