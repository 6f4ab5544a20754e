import { and, assertEvent, assign, emit, enqueueActions, raise, setup } from 'xstate';

import { Address } from '../../../../protocols/ibus/address.js';
import {
  type BodyVariant,
  type LockAction,
  type LockJob,
  lockJobs,
} from '../../../../protocols/ibus/jobs/body-jobs.js';
import type { Locking } from '../../../../protocols/ibus/messages/body.js';
import { type Received, type Send, sendMessage } from '../../../ibus/events.js';
import type { Settings } from '../../display/events.js';
import type { Ignition } from '../../radio/events.js';
import type { ModulesFound } from '../events.js';
import { isIgnitionOn } from '../ignition-on.js';
import { acceptedBy, type Reply, REPLY_WITHIN_MS, sendJob } from '../jobs.js';

/** A double-locked car was locked from outside, on purpose, and is left so. */
const STARTS_FROM: Record<LockAction, Locking> = { lock: 'unlocked', unlock: 'locked' };

interface Context {
  lockAtKmh: number;
  unlockAtKeyOff: boolean;
  unlockAtKey1: boolean;
  variant: BodyVariant | null;
  action: LockAction;
  jobsDone: number;
  locking: Locking;
}

type InputEvent =
  | Ignition
  | Settings
  | ModulesFound
  | Received<'speed' | 'doors'>
  | Reply
  | { type: 'locks.operate'; action: LockAction };

const nextJob = ({ variant, action, jobsDone }: Context): LockJob | undefined =>
  lockJobs(variant, action)[jobsDone];

/** Locks the doors at speed, and unlocks them when the key is turned back. */
export const locksMachine = setup({
  types: { context: {} as Context, events: {} as InputEvent, emitted: {} as Send },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['vehicle.modules', 'ibus.doors', 'locks.operate', 'car.settings']);
      if (event.type === 'vehicle.modules') return { variant: event.modules.body };
      if (event.type === 'ibus.doors') return { locking: event.locking };
      if (event.type === 'locks.operate') return { action: event.action, jobsDone: 0 };
      const { lock_at_kmh, unlock_at_key_off, unlock_at_key_1 } = event.settings;
      return {
        lockAtKmh: lock_at_kmh,
        unlockAtKeyOff: unlock_at_key_off,
        unlockAtKey1: unlock_at_key_1,
      };
    }),
    lock: raise({ type: 'locks.operate', action: 'lock' }),
    unlock: raise({ type: 'locks.operate', action: 'unlock' }),
    askDoors: emit(
      sendMessage(
        { type: 'doorsRequest', src: Address.BMBT, dst: Address.GM },
        { whenParked: true },
      ),
    ),
    sendJob: enqueueActions(({ context, enqueue }) => {
      const job = nextJob(context);
      if (!job) return;
      enqueue.assign({ jobsDone: context.jobsDone + 1 });
      enqueue.emit(
        sendJob(Address.GM, 'driveOutputs', job.data, { whenParked: true, once: job.toggles }),
      );
    }),
  },
  guards: {
    isIgnitionOn,
    isKeyOff: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return event.position === 'off';
    },
    hasJobs: ({ context }) => lockJobs(context.variant, 'lock').length > 0,
    wantsUnlock: ({ context: { unlockAtKeyOff, unlockAtKey1 }, event }) => {
      assertEvent(event, 'car.ignition');
      // A key that is turned quickly passes position 1 unreported.
      if (event.position === 'off') return unlockAtKeyOff || unlockAtKey1;
      return event.position === 'accessory' && unlockAtKey1;
    },
    isFastEnough: ({ context: { lockAtKmh }, event }) => {
      assertEvent(event, 'ibus.speed');
      return lockAtKmh > 0 && event.kmh >= lockAtKmh;
    },
    isDoorOpen: ({ event }) => {
      assertEvent(event, 'ibus.doors');
      return event.doors.length > 0;
    },
    needsOperating: ({ context: { action }, event }) => {
      assertEvent(event, 'ibus.doors');
      return (
        event.locking === STARTS_FROM[action] && !(action === 'lock' && event.doors.length > 0)
      );
    },
    isAccepted: ({ event }) => acceptedBy(Address.GM, event) !== undefined,
    isNextJobSafe: ({ context }) => {
      const job = nextJob(context);
      return job !== undefined && (!job.toggles || context.locking === STARTS_FROM[context.action]);
    },
  },
  delays: { reply: REPLY_WITHIN_MS },
}).createMachine({
  id: 'locks',
  context: {
    lockAtKmh: 0,
    unlockAtKeyOff: false,
    unlockAtKey1: false,
    variant: null,
    action: 'lock',
    jobsDone: 0,
    locking: 'unknown',
  },
  type: 'parallel',
  on: { 'car.settings': { actions: 'note' }, 'vehicle.modules': { actions: 'note' } },
  states: {
    drive: {
      initial: 'parked',
      states: {
        parked: { on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'underWay' } } },
        underWay: {
          initial: 'armed',
          on: {
            'car.ignition': [
              {
                guard: and(['wantsUnlock', 'hasJobs']),
                target: 'parked',
                actions: 'unlock',
              },
              { guard: 'isKeyOff', target: 'parked' },
            ],
          },
          states: {
            armed: {
              on: {
                'ibus.speed': {
                  guard: and(['isFastEnough', 'hasJobs']),
                  target: 'done',
                  actions: 'lock',
                },
              },
            },
            done: {
              description: 'A driver who unlocks again is not overruled until a door has opened.',
              on: { 'ibus.doors': { guard: 'isDoorOpen', target: 'armed' } },
            },
          },
        },
      },
    },
    job: {
      initial: 'idle',
      on: { 'locks.operate': { target: '.checking', actions: 'note' } },
      states: {
        idle: {},
        checking: {
          description: 'Some jobs are toggles, so only a fresh report of the locks will do.',
          entry: 'askDoors',
          on: {
            'ibus.doors': [
              { guard: 'needsOperating', target: 'operating', actions: 'note' },
              { target: 'idle' },
            ],
          },
          after: { reply: 'idle' },
        },
        operating: {
          description: 'A job that gets no answer may have worked, and is not sent again.',
          entry: 'sendJob',
          on: {
            'ibus.doors': { actions: 'note' },
            'ibus.diagnosticReply': [
              { guard: and(['isAccepted', 'isNextJobSafe']), target: 'operating', reenter: true },
              { guard: 'isAccepted', target: 'idle' },
            ],
          },
          after: { reply: 'idle' },
        },
      },
    },
  },
});
