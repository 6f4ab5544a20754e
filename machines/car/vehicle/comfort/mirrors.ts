import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../../protocols/ibus/address.js';
import {
  type BodyVariant,
  type MirrorAction,
  mirrorJobs,
} from '../../../../protocols/ibus/jobs/body-jobs.js';
import type { Locking, RemoteButton } from '../../../../protocols/ibus/messages/body.js';
import type { Received, Send } from '../../../ibus/events.js';
import { type Notice, notice, type Save, type Stored } from '../../../kernel/events.js';
import type { Settings } from '../../display/events.js';
import type { Ignition } from '../../radio/events.js';
import type { ModulesFound } from '../events.js';
import { acceptedBy, type Reply, REPLY_WITHIN_MS, sendJob } from '../jobs.js';

/** Saved, since the Pi is usually off by the time that the driver is back. */
export interface MirrorsSaved {
  mirrors: { folded: boolean };
}

interface Context {
  enabled: boolean;
  keyOff: boolean;
  variant: BodyVariant | null;
  locking: Locking;
  jobsSent: number;
}

type InputEvent =
  Ignition | Settings | ModulesFound | Stored<MirrorsSaved> | Received<'remote' | 'doors'> | Reply;

const countJobs = ({ variant }: Context): number => mirrorJobs(variant, 'fold').length;

const isLockPressed = { type: 'isPressed', params: 'lock' } as const;
const isUnlockPressed = { type: 'isPressed', params: 'unlock' } as const;

/** Folds the mirrors when the car is locked from outside, and unfolds those that it folded. */
export const mirrorsMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as Send | Save<MirrorsSaved> | Notice,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['car.ignition', 'car.settings', 'vehicle.modules', 'ibus.doors']);
      if (event.type === 'car.ignition') return { keyOff: event.position === 'off' };
      if (event.type === 'car.settings') return { enabled: event.settings.fold_mirrors };
      if (event.type === 'ibus.doors') return { locking: event.locking };
      return { variant: event.modules.body };
    }),
    resetJobs: assign({ jobsSent: 0 }),
    sendJob: enqueueActions(({ context: { variant, jobsSent }, enqueue }, action: MirrorAction) => {
      const data = mirrorJobs(variant, action)[jobsSent];
      enqueue.assign({ jobsSent: jobsSent + 1 });
      if (data) enqueue.emit(sendJob(Address.GM, 'driveOutputs', data, { whenParked: true }));
    }),
    save: emit((_, folded: boolean): Save<MirrorsSaved> => {
      return { type: 'store.save', changes: { mirrors: { folded } } };
    }),
    tellUnconfirmed: emit(
      notice(
        'warn',
        'The body module did not confirm unfolding a mirror; use the switch on the door',
      ),
    ),
    tellUnsupported: emit(({ context }) =>
      notice('warn', `The mirrors stay as they are: no job is known for a ${context.variant}`),
    ),
  },
  guards: {
    hasJobs: ({ context }) => countJobs(context) > 0,
    hasNextJob: ({ context }) => context.jobsSent < countJobs(context),
    isKeyOff: ({ context }) => context.keyOff,
    mayFold: ({ context }) => context.enabled && context.keyOff && countJobs(context) > 0,
    isUnsupported: ({ context }) =>
      context.enabled && context.variant !== null && countJobs(context) === 0,
    isPressed: ({ event }, button: RemoteButton) => {
      assertEvent(event, 'ibus.remote');
      return event.buttons.includes(button);
    },
    // Only the remote and the key in the door double-lock a car.
    isDoubleLocking: ({ context, event }) => {
      assertEvent(event, 'ibus.doors');
      return event.locking === 'doubleLocked' && ['unlocked', 'locked'].includes(context.locking);
    },
    wereLeftFolded: ({ event }) => {
      assertEvent(event, 'store.changed');
      return event.state.mirrors?.folded === true;
    },
    isAccepted: ({ event }) => acceptedBy(Address.GM, event)?.length === 0,
  },
  delays: { reply: REPLY_WITHIN_MS },
}).createMachine({
  id: 'mirrors',
  context: { enabled: false, keyOff: true, variant: null, locking: 'unknown', jobsSent: 0 },
  initial: 'unfolded',
  on: {
    'car.ignition': { actions: 'note' },
    'car.settings': { actions: 'note' },
    'vehicle.modules': { actions: 'note' },
    'ibus.doors': { actions: 'note' },
  },
  states: {
    unfolded: {
      always: { guard: 'isUnsupported', target: 'unsupported' },
      on: {
        'store.changed': { guard: 'wereLeftFolded', target: 'folded' },
        'ibus.remote': { guard: and([isLockPressed, 'mayFold']), target: 'folding' },
        'ibus.doors': {
          guard: and(['isDoubleLocking', 'mayFold']),
          target: 'folding',
          actions: 'note',
        },
      },
    },
    folding: {
      entry: ['resetJobs', { type: 'save', params: true }],
      initial: 'asking',
      always: { guard: not('isKeyOff'), target: 'unfolding' },
      on: { 'ibus.remote': { guard: isUnlockPressed, target: 'unfolding' } },
      states: {
        asking: {
          entry: { type: 'sendJob', params: 'fold' },
          on: { 'ibus.diagnosticReply': { guard: 'isAccepted', target: 'asked' } },
          after: { reply: 'asked' },
        },
        asked: {
          always: [{ guard: 'hasNextJob', target: 'asking' }, { target: '#mirrors.folded' }],
        },
      },
    },
    folded: {
      always: { guard: and([not('isKeyOff'), 'hasJobs']), target: 'unfolding' },
      on: { 'ibus.remote': { guard: and([isUnlockPressed, 'hasJobs']), target: 'unfolding' } },
    },
    unfolding: {
      description: 'What fails while the car is parked is tried once more when the key is turned.',
      entry: 'resetJobs',
      initial: 'asking',
      on: { 'ibus.remote': { guard: and([isLockPressed, 'mayFold']), target: 'folding' } },
      states: {
        asking: {
          entry: { type: 'sendJob', params: 'unfold' },
          on: { 'ibus.diagnosticReply': { guard: 'isAccepted', target: 'asked' } },
          after: {
            reply: [
              { guard: 'isKeyOff', target: '#mirrors.folded' },
              { target: 'asked', actions: 'tellUnconfirmed' },
            ],
          },
        },
        asked: {
          always: [
            { guard: 'hasNextJob', target: 'asking' },
            { target: '#mirrors.unfolded', actions: { type: 'save', params: false } },
          ],
        },
      },
    },
    unsupported: {
      entry: 'tellUnsupported',
      always: { guard: not('isUnsupported'), target: 'unfolded' },
    },
  },
});
