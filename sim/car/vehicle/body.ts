import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../../machines/ibus/events.js';
import { type Notice, notice } from '../../../machines/kernel/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { Door, Locking } from '../../../protocols/ibus/messages/body.js';
import { toHex } from '../../../protocols/kernel/hex.js';
import type { BodyJobs, BodyModule } from './equipment.js';
import type { MoveDoor, PressLockButton, PressRemote } from './events.js';
import { identityReply, reply } from './replies.js';

const route = { src: Address.GM, dst: Address.GLO };

export interface BodyContext {
  module: BodyModule;
  doors: Door[];
  locking: Locking;
  /** Only a wrong job opens one. */
  windows: Door[];
  foldedMirrors: Door[];
}

type InputEvent =
  MoveDoor | PressRemote | PressLockButton | Received<'doorsRequest' | 'diagnosticRequest'>;

function jobOf(event: InputEvent): Received<'diagnosticRequest'> | undefined {
  assertEvent(event, 'ibus.diagnosticRequest');
  return event.dst === Address.GM ? event : undefined;
}

function effectOf({ module }: BodyContext, event: InputEvent): BodyJobs[string] | undefined {
  const request = jobOf(event);
  return request?.job === 'driveOutputs' ? module.jobs[toHex(request.data)] : undefined;
}

/** The body module: doors, central locking, mirrors and the remote key. A job that it lacks moves a window. */
export const simBodyMachine = setup({
  types: {
    input: {} as BodyModule,
    context: {} as BodyContext,
    events: {} as InputEvent,
    emitted: {} as Send | Notice,
  },
  actions: {
    moveDoor: assign(({ context, event }) => {
      assertEvent(event, 'sim.door');
      const others = context.doors.filter((door) => door !== event.door);
      return { doors: event.open ? [...others, event.door] : others };
    }),
    lock: assign({ locking: 'locked' }),
    doubleLock: assign({ locking: 'doubleLocked' }),
    moveMirror: assign(({ context, event }) => {
      const door: Door = jobOf(event)?.data[0] === 0x01 ? 'driver' : 'passenger';
      const others = context.foldedMirrors.filter((other) => other !== door);
      return { foldedMirrors: effectOf(context, event) === 'fold' ? [...others, door] : others };
    }),
    unlock: assign({ locking: 'unlocked' }),
    report: emit(({ context: { doors, windows, locking } }) =>
      sendMessage({
        type: 'doors',
        ...route,
        doors,
        windows,
        lids: [],
        locking,
        interiorLamp: doors.length > 0,
      }),
    ),
    reportRemote: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'sim.remote');
      for (const buttons of [[event.button], []]) {
        enqueue.emit(sendMessage({ type: 'remote', ...route, buttons, fob: 2 }));
      }
    }),
    identify: emit(({ context: { module }, event }) =>
      jobOf(event)?.data.length === Number(module.takesParameter)
        ? identityReply(Address.GM, module.diagnosticIndex)
        : reply(Address.GM, 'badParameter'),
    ),
    accept: emit(reply(Address.GM, 'accepted')),
    openWindow: assign({ windows: ['driver'] }),
    tellHarm: emit(notice('warn', "A wrong job has wound the driver's window down")),
  },
  guards: {
    isIdentify: ({ event }) => jobOf(event)?.job === 'identify',
    isDrive: ({ event }) => jobOf(event)?.job === 'driveOutputs',
    isKnownJob: ({ context, event }) => effectOf(context, event) !== undefined,
    isToggle: ({ context, event }) => effectOf(context, event) === 'toggle',
    isLockJob: ({ context, event }) => effectOf(context, event) === 'lock',
    isMirrorJob: ({ context, event }) => effectOf(context, event)?.endsWith('fold') === true,
    isRemoteLock: ({ event }) => {
      assertEvent(event, 'sim.remote');
      return event.button === 'lock';
    },
  },
}).createMachine({
  id: 'simBody',
  context: ({ input }) => ({
    module: input,
    doors: [],
    windows: [],
    foldedMirrors: [],
    locking: 'unlocked',
  }),
  initial: 'unlocked',
  on: {
    'sim.door': { target: '.unlocked', actions: ['moveDoor', 'unlock', 'report'] },
    'sim.remote': [
      {
        guard: 'isRemoteLock',
        target: '.locked',
        actions: ['reportRemote', 'doubleLock', 'report'],
      },
      { target: '.unlocked', actions: ['reportRemote', 'unlock', 'report'] },
    ],
    'ibus.doorsRequest': { actions: 'report' },
    'ibus.diagnosticRequest': [
      { guard: 'isIdentify', actions: 'identify' },
      { guard: 'isLockJob', target: '.locked', actions: ['accept', 'lock', 'report'] },
      { guard: 'isMirrorJob', actions: ['accept', 'moveMirror'] },
      { guard: 'isKnownJob', actions: 'accept' },
      { guard: 'isDrive', actions: ['accept', 'openWindow', 'report', 'tellHarm'] },
    ],
  },
  states: {
    unlocked: {
      on: {
        'sim.lockButton': { target: 'locked', actions: ['lock', 'report'] },
        'ibus.diagnosticRequest': {
          guard: 'isToggle',
          target: 'locked',
          actions: ['accept', 'lock', 'report'],
        },
      },
    },
    locked: {
      on: {
        'sim.lockButton': { target: 'unlocked', actions: ['unlock', 'report'] },
        'ibus.diagnosticRequest': {
          guard: 'isToggle',
          target: 'unlocked',
          actions: ['accept', 'unlock', 'report'],
        },
      },
    },
  },
});
