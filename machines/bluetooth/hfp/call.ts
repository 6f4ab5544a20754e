import { assertEvent, emit, enqueueActions, setup } from 'xstate';

import { type Call, type CallPhase, phaseOf } from '../../../protocols/bluetooth/hfp/calls.js';
import type { HandsFreeCommand } from '../../../protocols/bluetooth/hfp/commands.js';
import type { HoldService } from '../../../protocols/bluetooth/hfp/features.js';
import { notice, type Notice } from '../../kernel/events.js';
import type { CallCommand, CallState } from './call-events.js';
import { type CallList, type Completed, send, type Send } from './events.js';

/** As long as a card number. More would crowd a hang-up out of the command queue. */
const MAX_TONES = 20;
/** From a dial command until the phone shows the call. */
const PLACING_LIMIT_MS = 12_000;

/** The commands whose failure is worth telling, since a person asked for them. */
const USER_COMMANDS: Partial<Record<HandsFreeCommand['kind'], string>> = {
  answer: 'answer',
  hangUp: 'hang up',
  dial: 'dial',
  dialMemory: 'dial',
  redial: 'redial',
  hold: 'hold, swap or join calls',
  responseHold: 'park or take the call',
  tone: 'send a tone',
};

const ask = (command: HandsFreeCommand) => ({ actions: { type: 'ask', params: command } }) as const;
const hold = (service: HoldService) => ask({ kind: 'hold', service });
const whenPhaseIs = <Phase extends CallPhase>(phase: Phase) =>
  ({ guard: { type: 'phaseIs', params: phase }, target: `.${phase}`, actions: 'take' }) as const;

const HANG_UP = ask({ kind: 'hangUp' });
const TALKING = {
  // With a call on hold, phones differ on whether AT+CHUP ends that one too.
  'call.hangUp': [{ guard: 'hasHeldCall', ...hold('releaseActive') }, HANG_UP],
  'call.swap': hold('swap'),
  'call.merge': { guard: 'hasHeldCall', ...hold('merge') },
  'call.sendTones': { actions: 'sendTones' },
  'call.dial': { actions: 'dial' },
} as const;

/** Turns each call command into the AT command that suits the present phase of the calls. */
export const callMachine = setup({
  types: {
    context: {} as { calls: Call[] },
    events: {} as CallList | CallCommand | Completed,
    emitted: {} as CallState | Send | Notice,
  },
  guards: {
    isOffline: ({ event }) => event.type === 'hfp.calls' && !event.calls,
    isUnchanged: ({ context, event }) => {
      assertEvent(event, 'hfp.calls');
      return JSON.stringify(event.calls) === JSON.stringify(context.calls);
    },
    phaseIs: ({ event }, phase: CallPhase) => {
      assertEvent(event, 'hfp.calls');
      return phaseOf(event.calls ?? []) === phase;
    },
    hasHeldCall: ({ context }) => context.calls.some(({ status }) => status === 'held'),
    isParked: ({ context }) => context.calls.some(({ status }) => status === 'parked'),
    userCommandFailed: ({ event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind in USER_COMMANDS && event.outcome !== 'ok';
    },
  },
  actions: {
    take: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'hfp.calls');
      const { calls } = event;
      const phase = calls ? phaseOf(calls) : 'unavailable';
      enqueue.assign({ calls: calls ?? [] });
      enqueue.emit({ type: 'call.state', phase, calls: calls ?? [] });
    }),
    ask: emit((_, command: HandsFreeCommand) => send(command)),
    dial: emit(({ event }) => {
      if (event.type === 'call.dial') return send({ kind: 'dial', number: event.number });
      if (event.type === 'call.dialMemory')
        return send({ kind: 'dialMemory', location: event.location });
      return send({ kind: 'redial' });
    }),
    sendTones: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'call.sendTones');
      if (event.digits.length > MAX_TONES || /[^\d*#A-D]/i.test(event.digits)) {
        enqueue.emit(notice('warn', `Tones are up to ${MAX_TONES} of 0-9 * # A-D; none was sent`));
      } else for (const digit of event.digits) enqueue.emit(send({ kind: 'tone', digit }));
    }),
    reportFailure: emit(({ event }) => {
      assertEvent(event, 'hfp.completed');
      return notice('warn', `Could not ${USER_COMMANDS[event.kind] ?? ''}: ${event.reason}`);
    }),
  },
  delays: { placingLimit: PLACING_LIMIT_MS },
}).createMachine({
  id: 'call',
  meta: {
    ownerEvents: [
      'call.answer',
      'call.reject',
      'call.hangUp',
      'call.swap',
      'call.merge',
      'call.dial',
    ],
  },
  context: { calls: [] },
  initial: 'unavailable',
  on: {
    'hfp.calls': [
      { guard: 'isOffline', target: '.unavailable', actions: 'take' },
      whenPhaseIs('incoming'),
      whenPhaseIs('dialling'),
      whenPhaseIs('alerting'),
      whenPhaseIs('active'),
      whenPhaseIs('held'),
      whenPhaseIs('waiting'),
      whenPhaseIs('multiparty'),
      { target: '.idle', actions: 'take' },
    ],
    'hfp.completed': { guard: 'userCommandFailed', actions: 'reportFailure' },
  },
  states: {
    unavailable: {
      description: 'A number is still passed on, so that its failure is reported.',
      on: { 'call.dial': { actions: 'dial' } },
    },
    idle: {
      on: { 'call.dial': 'placing', 'call.redial': 'placing', 'call.dialMemory': 'placing' },
    },
    placing: {
      description: 'A second press of the button must not place a second call.',
      entry: 'dial',
      on: {
        'hfp.calls': { guard: 'isUnchanged' },
        'hfp.completed': { guard: 'userCommandFailed', target: 'idle', actions: 'reportFailure' },
        'call.hangUp': { target: 'idle', ...HANG_UP },
      },
      after: { placingLimit: 'idle' },
    },
    incoming: {
      on: {
        'call.answer': ask({ kind: 'answer' }),
        'call.reject': HANG_UP,
        'call.hangUp': HANG_UP,
      },
    },
    dialling: { on: { 'call.hangUp': HANG_UP } },
    alerting: { on: { 'call.hangUp': HANG_UP } },
    active: { on: TALKING },
    multiparty: { on: TALKING },
    held: {
      on: {
        'call.answer': [
          { guard: 'isParked', ...ask({ kind: 'responseHold', action: 'accept' }) },
          hold('swap'),
        ],
        'call.hangUp': [
          { guard: 'isParked', ...ask({ kind: 'responseHold', action: 'reject' }) },
          hold('releaseHeld'),
        ],
        'call.swap': hold('swap'),
        'call.dial': { actions: 'dial' },
      },
    },
    waiting: {
      on: {
        'call.answer': hold('swap'),
        'call.swap': hold('swap'),
        'call.reject': hold('releaseHeld'),
        'call.hangUp': hold('releaseActive'),
      },
    },
  },
});
