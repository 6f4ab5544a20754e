import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import { type RadioSource, subjectOfTitle } from '../../../protocols/ibus/radio-text.js';
import { type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { DisplayKind, Displays } from '../display/events.js';
import { onEach } from '../display/facts.js';
import type { Changer, SourceSwitched, SwitchSource } from './events.js';

/** No radio has more than four sources besides the changer. */
export const MAX_MODE_PRESSES = 4;
const KEY_DOWN_MS = 100;
/** For the radio to show its next source. */
const REACTION_MS = 1_400;
/** From the changer's title to the play request. */
const PLAY_LIMIT_MS = 3_000;
/** Longer than any switch takes, for those who wait for its outcome. */
export const SWITCH_LIMIT_MS = 15_000;
const MID_MODE_KEY = 0x0b;

/** Other radios have their MODE key built in, and no frame stands for it. */
export const hasModeKey = (kind: DisplayKind | undefined): boolean =>
  kind === 'monitor' || kind === 'mid';

interface Context {
  kind: DisplayKind;
  selected: boolean;
  /** By the radio's last title. Null when it has left the changer, and shown nothing since. */
  source: RadioSource | null;
  /** Where the last switch to the changer began. */
  origin: RadioSource;
  hasLeftOrigin: boolean;
  goal: 'changer' | 'origin';
  presses: number;
}

function modeKey(kind: DisplayKind, action: 'press' | 'release'): IbusMessage {
  const dst = Address.RAD;
  return kind === 'mid'
    ? {
        type: 'menuButton',
        src: Address.MID,
        dst,
        layout: 0,
        function: 0,
        key: MID_MODE_KEY,
        action,
      }
    : { type: 'monitorButton', src: Address.BMBT, dst, button: 'mode', action };
}

const ending = (outcome: SourceSwitched['outcome']) =>
  ({ target: '#modeKey.idle', actions: { type: 'report', params: outcome } }) as const;

/** Changes the radio's source as a driver would: by MODE, until the right one shows. */
export const modeKeyMachine = setup({
  types: {
    context: {} as Context,
    events: {} as
      SwitchSource | Changer | Displays | Received<'titleText' | 'monitorButton' | 'menuButton'>,
    emitted: {} as Send | SourceSwitched,
  },
  actions: {
    note: assign(({ context, event }) => {
      assertEvent(event, ['car.displays', 'car.changer', 'ibus.titleText']);
      if (event.type === 'car.displays') return { kind: event.kind };
      if (event.type === 'car.changer') {
        const other = context.source === 'changer' ? null : context.source;
        return { selected: event.selected, source: event.selected ? 'changer' : other };
      }
      const subject = event.src === Address.RAD ? subjectOfTitle(event) : undefined;
      const isUnclear = subject === 'page' || (subject === 'unknown' && context.selected);
      if (subject === undefined || isUnclear) return {};
      const source = subject === 'unknown' ? 'tuner' : subject;
      return { source, hasLeftOrigin: context.hasLeftOrigin || source !== context.origin };
    }),
    aim: assign(({ context: { source }, event }) => {
      assertEvent(event, 'radio.switchSource');
      if (event.to !== 'changer') return { goal: 'origin', presses: 0 };
      const origin = source === null || source === 'changer' ? 'tuner' : source;
      return { goal: 'changer', presses: 0, origin, hasLeftOrigin: false };
    }),
    countPress: assign({ presses: ({ context }) => context.presses + 1 }),
    send: enqueueActions(({ context, enqueue }, action: 'press' | 'release') => {
      enqueue.emit(sendMessage(modeKey(context.kind, action), { once: true }));
    }),
    report: emit((_, outcome: SourceSwitched['outcome']) => ({
      type: 'radio.sourceSwitched' as const,
      outcome,
    })),
  },
  guards: {
    isCancel: ({ event }) => {
      assertEvent(event, 'radio.switchSource');
      return event.to === 'stay';
    },
    isDriversKey: ({ event }) => {
      assertEvent(event, ['ibus.monitorButton', 'ibus.menuButton']);
      return event.dst === Address.RAD && event.action === 'press';
    },
    playsChanger: ({ context }) => context.goal === 'changer' && context.selected,
    showsChanger: ({ context }) => context.goal === 'changer' && context.source === 'changer',
    isBack: ({ context: { goal, source, origin } }) =>
      goal === 'origin' && (source ?? origin) === origin,
    isHopeless: ({ context: { kind, presses, goal, hasLeftOrigin, source, origin } }) =>
      !hasModeKey(kind) ||
      presses >= MAX_MODE_PRESSES ||
      (goal === 'changer' && hasLeftOrigin && source === origin),
  },
  delays: { keyDown: KEY_DOWN_MS, reaction: REACTION_MS, playLimit: PLAY_LIMIT_MS },
}).createMachine({
  id: 'modeKey',
  context: {
    kind: 'radio',
    selected: false,
    source: null,
    origin: 'tuner',
    hasLeftOrigin: false,
    goal: 'changer',
    presses: 0,
  },
  initial: 'idle',
  on: {
    ...onEach(['car.displays', 'car.changer', 'ibus.titleText'], { actions: 'note' }),
    'radio.switchSource': [
      { guard: 'isCancel', ...ending('interrupted') },
      { target: '.switching.deciding', actions: 'aim' },
    ],
  },
  states: {
    idle: {},
    switching: {
      initial: 'deciding',
      always: { guard: 'playsChanger', ...ending('reached') },
      on: onEach(['ibus.monitorButton', 'ibus.menuButton'], {
        guard: 'isDriversKey',
        ...ending('interrupted'),
      }),
      states: {
        deciding: {
          always: [
            { guard: 'playsChanger', ...ending('reached') },
            { guard: 'isBack', ...ending('reached') },
            { guard: 'showsChanger', target: 'awaitingPlay' },
            { guard: 'isHopeless', ...ending('failed') },
            { target: 'keyDown' },
          ],
        },
        keyDown: {
          entry: ['countPress', { type: 'send', params: 'press' }],
          exit: { type: 'send', params: 'release' },
          after: { keyDown: 'awaitingSource' },
        },
        awaitingSource: { after: { reaction: 'deciding' } },
        awaitingPlay: { after: { playLimit: ending('failed') } },
      },
    },
  },
});
