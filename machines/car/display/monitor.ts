import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { Charset } from '../../../protocols/ibus/display-text.js';
import { subjectOfLayout } from '../../../protocols/ibus/radio-text.js';
import {
  type Outcome,
  type Received,
  type Send,
  sendMessage,
  type Withdraw,
} from '../../ibus/events.js';
import { type Facts, onEach } from './facts.js';
import { type Area, drawMessage, type MonitorFact, pictureFor, WIPE } from './monitor-picture.js';
import { isRadioWriting } from './radio-writes.js';

/** The graphics stage needs this long after the radio's own write. */
const SETTLE_MS = 500;
const KEY = 'display.monitor.';
/** The screen is ours with the key at 0 only while the radio plays the changer. */
const AS_TEXT = { priority: 'text', whenParked: true } as const;
const TAGS = { write: `${KEY}write`, lastWrite: `${KEY}lastWrite` };

export interface MonitorContext {
  charset: Charset;
  facts: Facts<MonitorFact>;
  /** The text of each piece that has been written. */
  shown: Record<string, string>;
  undrawn: Area[];
}

type InputEvent =
  | MonitorFact
  | Outcome
  | Received<'changerRequest' | 'titleText' | 'menuText' | 'fieldText'>
  | Received<'screenRelease' | 'textAcknowledged'>;

const RADIO_WRITES = [
  'ibus.changerRequest',
  'ibus.titleText',
  'ibus.menuText',
  'ibus.fieldText',
  'ibus.screenRelease',
] as const;

const pictureIn = ({ facts, charset }: MonitorContext) => pictureFor(facts, charset);
const changesIn = (context: MonitorContext) =>
  pictureIn(context).filter(({ key, message }) => context.shown[key] !== message.text);

/** Keeps a board monitor's picture up to date, with as few frames as it can. */
export const monitorMachine = setup({
  types: {
    input: {} as Pick<MonitorContext, 'charset'>,
    context: {} as MonitorContext,
    events: {} as InputEvent,
    emitted: {} as Send | Withdraw,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    forgetPicture: assign({ shown: {}, undrawn: [] }),
    withdraw: emit({ type: 'ibus.withdraw', prefix: KEY }),
    wipe: emit(sendMessage(WIPE, { ...AS_TEXT, replace: `${KEY}wipe` })),
    writeChanges: enqueueActions(({ context, enqueue }) => {
      const changes = changesIn(context);
      for (const write of changes) {
        const tag = write === changes.at(-1) ? TAGS.lastWrite : TAGS.write;
        enqueue.emit(sendMessage(write.message, { ...AS_TEXT, replace: KEY + write.key, tag }));
      }
      enqueue.assign({
        shown: Object.fromEntries(
          pictureIn(context).map(({ key, message }) => [key, message.text]),
        ),
        undrawn: [...new Set(changes.map(({ area }) => area))],
      });
    }),
    draw: enqueueActions(({ context, enqueue }) => {
      for (const area of context.undrawn) {
        enqueue.emit(sendMessage(drawMessage(area), { ...AS_TEXT, replace: KEY + area }));
      }
    }),
  },
  guards: {
    mayDraw: ({ context: { facts } }) =>
      facts['car.displays']?.kind === 'monitor' && facts['car.screen']?.owner === 'bridge',
    hasChanges: ({ context }) => changesIn(context).length > 0,
    isRadioWriting: ({ event }) => {
      assertEvent(event, [...RADIO_WRITES]);
      return isRadioWriting(event, Address.GT);
    },
    isOldTitleOnNewScreen: ({ context, event }) => {
      assertEvent(event, 'ibus.titleText');
      return (
        isRadioWriting(event, Address.GT) &&
        subjectOfLayout(event.layout) === 'changer' &&
        context.facts['car.displays']?.layout !== 'old'
      );
    },
    isLost: ({ event }) => {
      assertEvent(event, 'ibus.outcome');
      return event.tag.startsWith(KEY) && event.outcome !== 'sent';
    },
    isLastWrite: ({ event }) => {
      assertEvent(event, 'ibus.outcome');
      return event.tag === TAGS.lastWrite;
    },
    isFromGraphics: ({ event }) => {
      assertEvent(event, 'ibus.textAcknowledged');
      return event.src === Address.GT;
    },
    needsNoAnswer: ({ context }) => context.facts['car.displays']?.layout !== 'old',
  },
  delays: { settle: SETTLE_MS, sendLimit: 5_000, answerLimit: 250 },
}).createMachine({
  id: 'monitor',
  context: ({ input }) => ({ ...input, facts: {}, shown: {}, undrawn: [] }),
  initial: 'hidden',
  on: onEach(
    [
      'car.displays',
      'car.screen',
      'car.settings',
      'menu.list',
      'menu.nowPlaying',
      'display.banner',
    ],
    {
      actions: 'note',
    },
  ),
  states: {
    hidden: { always: { guard: 'mayDraw', target: 'visible' } },
    visible: {
      initial: 'settling',
      always: { guard: not('mayDraw'), target: 'hidden', actions: 'withdraw' },
      on: {
        ...onEach(RADIO_WRITES, {
          guard: 'isRadioWriting',
          target: '.settling',
          actions: 'withdraw',
        }),
        'ibus.titleText': [
          { guard: 'isOldTitleOnNewScreen', target: '.wiping', actions: 'withdraw' },
          { guard: 'isRadioWriting', target: '.settling', actions: 'withdraw' },
        ],
        'car.displays': { target: '.settling', actions: 'note' },
      },
      states: {
        settling: {
          description: 'What is on the screen is unknown, so all of it will be written.',
          entry: 'forgetPicture',
          after: { settle: 'writing' },
        },
        wiping: {
          description:
            'A C43 writes its title in an old layout, which a newer screen must be rid of.',
          entry: 'forgetPicture',
          on: onEach(RADIO_WRITES, { guard: 'isRadioWriting', target: 'wiping', reenter: true }),
          after: { settle: { target: 'writing', actions: 'wipe' } },
        },
        writing: {
          entry: 'writeChanges',
          on: {
            'ibus.outcome': [
              { guard: 'isLost', target: 'settling', actions: 'withdraw' },
              { guard: 'isLastWrite', target: 'awaitingAnswer' },
            ],
          },
          after: { sendLimit: 'settling' },
        },
        awaitingAnswer: {
          description: 'A stage inside a video module must answer before it is told to draw.',
          always: { guard: 'needsNoAnswer', target: 'drawn' },
          on: { 'ibus.textAcknowledged': { guard: 'isFromGraphics', target: 'drawn' } },
          after: { answerLimit: 'drawn' },
        },
        drawn: {
          entry: 'draw',
          always: { guard: 'hasChanges', target: 'writing' },
        },
      },
    },
  },
});
