import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import { subjectOfTitle } from '../../../protocols/ibus/radio-text.js';
import { type Received, type Send, sendMessage, type Withdraw } from '../../ibus/events.js';
import type { Stopping } from '../../kernel/events.js';
import { type Facts, isSame, onEach } from './facts.js';
import {
  type Line,
  type LineFact,
  lineFor,
  lineMessage,
  type LineName,
  LINES,
  lingers,
  mayWrite,
} from './line-text.js';
import { isFromRadioTo, isRadioWriting, REDRAW_AFTER_MS } from './radio-writes.js';

/** Time to read the start of a text, and its end. */
const HOLD_START_MS = 3_000;
const HOLD_END_MS = 1_500;
/** Text that stands still is written again now and then, in case something has covered it. */
const REFRESH_MS = 15_000;
/** A radio closes its tone page and its clock after about this long. */
const DISMISSED_MS = 8_000;
const MAX_TITLE_BYTES = 30;
const KEY = 'display.line';
const RESTORE_KEY = 'display.restore';

export interface LineContext {
  facts: Facts<LineFact>;
  wanted: Line | null;
  line: Line | null;
  offset: number;
  /** Holds text of ours that nobody else will clear. */
  uncleared: LineName | null;
  /** The radio's own title, which is put back where the bridge has written in its name. */
  radioTitle: Pick<Received<'titleText'>, 'dst' | 'layout' | 'option' | 'text'> | null;
}

function clearing(name: LineName, title: LineContext['radioTitle']): IbusMessage {
  const { src, dst } = LINES[name];
  const isRadios = title && name !== 'monitor' && isFromRadioTo(dst, { src, dst: title.dst });
  return isRadios ? { type: 'titleText', src, ...title } : lineMessage(name, '');
}

type Frame = Received<'changerRequest' | 'titleText' | 'wheelMode' | 'tone' | 'midMode'>;

const specOf = ({ line }: LineContext) => LINES[line?.name ?? 'radio'];

/** Shows one line of text, and scrolls it if it is too long. */
export const lineMachine = setup({
  types: {
    context: {} as LineContext,
    events: {} as LineFact | Frame | Stopping,
    emitted: {} as Send | Withdraw,
  },
  actions: {
    note: assign(({ context, event }) => {
      const facts = { ...context.facts, [event.type]: event };
      return { facts, wanted: lineFor(facts) };
    }),
    adopt: assign({ line: ({ context }) => context.wanted }),
    rewind: assign({ offset: 0 }),
    // Displays drop a leading space, and the text would stand still for a step.
    advance: assign({
      offset: ({ context: { line, offset } }) => offset + (line?.text[offset + 1] === ' ' ? 2 : 1),
    }),
    followRadio: enqueueActions(({ context: { uncleared }, event, enqueue }) => {
      assertEvent(event, ['ibus.titleText', 'ibus.changerRequest']);
      if (event.type === 'ibus.changerRequest') {
        if (event.request === 'stop') enqueue.assign({ radioTitle: null });
      } else if (event.src === Address.RAD && event.dst !== Address.IKE) {
        const { dst, layout, option, text } = event;
        const isReplaced =
          uncleared !== 'monitor' && uncleared && LINES[uncleared].src === event.src;
        enqueue.assign({
          radioTitle: { dst, layout, option, text: text.slice(0, MAX_TITLE_BYTES) },
          uncleared: isReplaced ? null : uncleared,
        });
        enqueue.emit({ type: 'ibus.withdraw', prefix: RESTORE_KEY });
      }
    }),
    forgetLeftovers: assign({ uncleared: null }),
    draw: enqueueActions(({ context: { line, offset }, enqueue }) => {
      if (!line) return;
      const message = lineMessage(line.name, line.text.slice(offset));
      enqueue.emit(sendMessage(message, { priority: 'text', replace: KEY, whenParked: true }));
      enqueue.assign({ uncleared: lingers(line) ? line.name : null });
    }),
    clearLeftovers: enqueueActions(({ context: { uncleared, radioTitle }, enqueue }) => {
      if (!uncleared) return;
      const isRadios = uncleared !== 'monitor' && LINES[uncleared].src === Address.RAD;
      const options = { priority: 'text', ...(isRadios && { replace: RESTORE_KEY }) } as const;
      enqueue.emit(sendMessage(clearing(uncleared, radioTitle), options));
      enqueue.assign({ uncleared: null });
    }),
    withdraw: emit({ type: 'ibus.withdraw', prefix: KEY }),
  },
  guards: {
    isOutdated: ({ context }) => !isSame(context.line, context.wanted),
    mayWrite: ({ context }) => mayWrite(context.facts),
    hasLine: ({ context }) => context.line !== null,
    hasLeftovers: ({ context: { uncleared, line, facts } }) =>
      uncleared !== null && uncleared !== line?.name && mayWrite(facts),
    hasMore: ({ context }) =>
      !!context.line?.scrolls && context.offset + specOf(context).width < context.line.text.length,
    isRadioWriting: ({ context, event }) => {
      assertEvent(event, ['ibus.changerRequest', 'ibus.titleText']);
      return isRadioWriting(event, specOf(context).dst);
    },
    scrollsOnce: ({ context }) => context.line?.scrolls === 'once',
    // A radio says so when a key takes the telephone's text off its line.
    isDismissal: ({ context, event }) => {
      assertEvent(event, 'ibus.wheelMode');
      return event.src === Address.RAD && context.line?.name === 'radio';
    },
    isOtherTelephone: ({ context, event }) => {
      assertEvent(event, 'ibus.titleText');
      return event.src === Address.TEL && event.dst === specOf(context).dst;
    },
    isChangerKey: ({ event }) => {
      assertEvent(event, 'ibus.changerRequest');
      return event.dst === Address.CDC && event.request !== 'status';
    },
    isChangerTitle: ({ event }) => {
      assertEvent(event, 'ibus.titleText');
      return subjectOfTitle(event) === 'changer';
    },
    isAwaited: ({ context: { line, wanted } }) =>
      (wanted?.purpose === 'caller' || wanted?.purpose === 'menu') && !isSame(line, wanted),
  },
  delays: {
    holdStart: HOLD_START_MS,
    step: ({ context }) => specOf(context).stepMs,
    holdEnd: HOLD_END_MS,
    refresh: REFRESH_MS,
    redraw: REDRAW_AFTER_MS,
    dismissed: DISMISSED_MS,
  },
}).createMachine({
  id: 'line',
  context: { facts: {}, wanted: null, line: null, offset: 0, uncleared: null, radioTitle: null },
  initial: 'blank',
  on: {
    ...onEach(
      [
        'car.displays',
        'car.screen',
        'car.settings',
        'menu.list',
        'menu.nowPlaying',
        'display.caller',
        'display.banner',
      ],
      { actions: 'note' },
    ),
    ...onEach(['ibus.changerRequest', 'ibus.titleText'], { actions: 'followRadio' }),
    'system.stopping': [
      { guard: 'mayWrite', target: '.stopped', actions: 'clearLeftovers' },
      { target: '.stopped' },
    ],
  },
  states: {
    blank: {
      always: [
        { guard: 'isOutdated', actions: 'adopt' },
        { guard: 'hasLeftovers', actions: 'clearLeftovers' },
        { guard: 'hasLine', target: 'showing' },
      ],
      on: { 'ibus.midMode': 'awaitingRadio' },
    },
    awaitingRadio: {
      description: 'The radio writes its title whenever a MID changes its page.',
      on: { 'ibus.titleText': { target: 'awaitingRadio', reenter: true, actions: 'followRadio' } },
      after: { redraw: 'blank' },
    },
    showing: {
      type: 'parallel',
      exit: 'withdraw',
      always: { guard: 'isOutdated', target: 'blank' },
      on: {
        'ibus.wheelMode': { guard: 'isDismissal', target: 'dismissed' },
        'ibus.titleText': { guard: 'isOtherTelephone', target: 'dismissed' },
      },
      states: {
        scroll: {
          initial: 'atStart',
          states: {
            atStart: {
              entry: ['rewind', 'draw'],
              after: {
                holdStart: { guard: 'hasMore', target: 'moving' },
                refresh: { target: 'atStart', reenter: true },
              },
            },
            moving: {
              entry: ['advance', 'draw'],
              always: { guard: not('hasMore'), target: 'atEnd' },
              after: { step: { target: 'moving', reenter: true } },
            },
            atEnd: {
              after: { holdEnd: [{ guard: 'scrollsOnce', target: 'done' }, { target: 'atStart' }] },
            },
            done: {
              entry: ['rewind', 'draw'],
              after: { refresh: { target: 'done', reenter: true } },
            },
          },
        },
        upkeep: {
          initial: 'intact',
          on: onEach(['ibus.changerRequest', 'ibus.titleText'], {
            guard: 'isRadioWriting',
            target: '.covered',
            actions: 'followRadio',
          }),
          states: {
            intact: {},
            covered: { after: { redraw: { target: 'intact', actions: 'draw' } } },
          },
        },
      },
    },
    dismissed: {
      description:
        "The driver is using the radio's tone or clock, or another telephone has the line.",
      entry: 'forgetLeftovers',
      always: { guard: 'isAwaited', target: 'blank' },
      on: {
        'ibus.changerRequest': { guard: 'isChangerKey', target: 'blank', actions: 'followRadio' },
        'ibus.tone': { target: 'dismissed', reenter: true },
        'ibus.wheelMode': { guard: 'isDismissal', target: 'dismissed', reenter: true },
        'ibus.titleText': [
          { guard: 'isOtherTelephone', target: 'dismissed', reenter: true },
          {
            guard: and(['isRadioWriting', 'isChangerTitle']),
            target: 'blank',
            actions: 'followRadio',
          },
        ],
      },
      after: { dismissed: 'blank' },
    },
    stopped: {},
  },
});
