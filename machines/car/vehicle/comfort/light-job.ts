import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../../protocols/ibus/address.js';
import {
  lightJob,
  type LightOutputs,
  type LightVariant,
  readLightInputs,
} from '../../../../protocols/ibus/jobs/light-jobs.js';
import type { Send, SendOptions } from '../../../ibus/events.js';
import { type Notice, notice, type Stopping } from '../../../kernel/events.js';
import type { LightRequest, ModulesFound } from '../events.js';
import { acceptedBy, isRefusalBy, type Reply, REPLY_WITHIN_MS, sendJob } from '../jobs.js';

/** An LSZ ends a job by itself after 15 s. Renewing it also lets the dimmer catch up. */
const RENEW_EVERY_MS = 10_000;
const END_TRIES = 3;

const NOTHING: LightOutputs = { indicator: null, parkingLamps: false };

/** Welcome lights run with the key out, and any job must be ended whatever the key does. */
const OPTIONS: SendOptions = { whenParked: true, replace: 'lights' };

interface Context {
  variant: LightVariant | null;
  wanted: LightOutputs;
  driven: LightOutputs;
  endTries: number;
}

/** Runs the light module's one job for all who want a lamp, and makes sure that it ends. */
export const lightJobMachine = setup({
  types: {
    context: {} as Context,
    events: {} as LightRequest | ModulesFound | Reply | Stopping,
    emitted: {} as Send | Notice,
  },
  actions: {
    note: assign(({ context: { wanted }, event }) => {
      assertEvent(event, ['vehicle.modules', 'lights.indicate', 'lights.parkingLamps']);
      if (event.type === 'vehicle.modules') return { variant: event.modules.light };
      if (event.type === 'lights.indicate') return { wanted: { ...wanted, indicator: event.side } };
      return { wanted: { ...wanted, parkingLamps: event.on } };
    }),
    dropIndicator: assign({ wanted: ({ context }) => ({ ...context.wanted, indicator: null }) }),
    dropRequests: assign({ wanted: NOTHING }),
    readInputs: emit(sendJob(Address.LCM, 'readInputs', [], OPTIONS)),
    drive: enqueueActions(({ context: { variant, wanted }, event, enqueue }) => {
      const inputs = readLightInputs(acceptedBy(Address.LCM, event) ?? []);
      if (!variant || !inputs) return;
      enqueue.assign({ driven: wanted });
      enqueue.emit(
        sendJob(Address.LCM, 'driveOutputs', lightJob(variant, wanted, inputs), OPTIONS),
      );
    }),
    end: emit(sendJob(Address.LCM, 'end', [], OPTIONS)),
    countEnd: assign({ endTries: ({ context }) => context.endTries + 1 }),
    forgetJob: assign({ driven: NOTHING, endTries: 0 }),
    tellNotEnded: emit(
      notice(
        'warn',
        'The light module did not confirm the end of a job; if a lamp or the dimmer is stuck, turn the ignition off and on',
      ),
    ),
  },
  guards: {
    isWanted: ({ context: { variant, wanted } }) =>
      variant !== null && (wanted.indicator !== null || wanted.parkingLamps),
    hasRequestChanged: ({ context: { wanted, driven } }) =>
      wanted.indicator !== driven.indicator || wanted.parkingLamps !== driven.parkingLamps,
    isFirstFound: ({ context, event }) => {
      assertEvent(event, 'vehicle.modules');
      return event.modules.light !== null && !context.variant;
    },
    isInputs: ({ event }) => readLightInputs(acceptedBy(Address.LCM, event) ?? []) !== undefined,
    isAccepted: ({ event }) => acceptedBy(Address.LCM, event)?.length === 0,
    isRefused: ({ event }) => isRefusalBy(Address.LCM, event),
    mayTryAgain: ({ context }) => context.endTries < END_TRIES,
  },
  delays: { reply: REPLY_WITHIN_MS, renew: RENEW_EVERY_MS },
}).createMachine({
  id: 'lightJob',
  context: { variant: null, wanted: NOTHING, driven: NOTHING, endTries: 0 },
  initial: 'idle',
  on: {
    'lights.indicate': { actions: 'note' },
    'lights.parkingLamps': { actions: 'note' },
    'vehicle.modules': [
      // After a fresh start, a job of its own may still be running.
      { guard: 'isFirstFound', actions: ['note', 'end'] },
      { actions: 'note' },
    ],
  },
  states: {
    idle: {
      entry: 'forgetJob',
      always: { guard: 'isWanted', target: 'running' },
    },
    running: {
      initial: 'reading',
      on: {
        'ibus.diagnosticReply': { guard: 'isRefused', target: 'ending', actions: 'dropRequests' },
        'system.stopping': { target: 'ending', actions: 'dropRequests' },
      },
      states: {
        reading: {
          description: 'A job overrides the dimmer and the levelling, so it copies their values.',
          entry: 'readInputs',
          always: { guard: not('isWanted'), target: '#lightJob.ending' },
          on: {
            'ibus.diagnosticReply': { guard: 'isInputs', target: 'starting', actions: 'drive' },
          },
          after: { reply: { target: '#lightJob.ending', actions: 'dropRequests' } },
        },
        starting: {
          description: 'Replies all look alike, so nothing else is sent until this one is in.',
          on: { 'ibus.diagnosticReply': { guard: 'isAccepted', target: 'holding' } },
          after: { reply: { target: '#lightJob.ending', actions: 'dropRequests' } },
        },
        holding: {
          description: 'An indicator is never renewed, whatever became of the actor that asked.',
          always: [
            { guard: not('isWanted'), target: '#lightJob.ending' },
            { guard: 'hasRequestChanged', target: 'reading' },
          ],
          after: { renew: { target: 'reading', actions: 'dropIndicator' } },
        },
      },
    },
    ending: {
      entry: ['end', 'countEnd'],
      on: {
        'ibus.diagnosticReply': { guard: 'isAccepted', target: 'idle' },
      },
      after: {
        reply: [
          { guard: 'mayTryAgain', target: 'ending', reenter: true },
          { target: 'idle', actions: 'tellNotEnded' },
        ],
      },
    },
  },
});
