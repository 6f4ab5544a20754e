import { assign, emit, enqueueActions, not, setup } from 'xstate';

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
  mayWrite,
} from './line-text.js';
import { isRadioWriting, REDRAW_AFTER_MS } from './radio-writes.js';

/** Time to read the start of a text, and its end. */
export const HOLD_START_MS = 3_000;
export const HOLD_END_MS = 1_500;
/** Text that stands still is written again now and then, in case something has covered it. */
const REFRESH_MS = 15_000;
const KEY = 'display.line';

export interface LineContext {
  facts: Facts<LineFact>;
  wanted: Line | null;
  line: Line | null;
  offset: number;
  /** Holds text of ours that nobody else will clear. */
  uncleared: LineName | null;
}

const specOf = ({ line }: LineContext) => LINES[line?.name ?? 'radio'];

/** Shows one line of text, and scrolls it if it is too long. */
export const lineMachine = setup({
  types: {
    context: {} as LineContext,
    events: {} as LineFact | Received<'changerRequest' | 'titleText'> | Stopping,
    emitted: {} as Send | Withdraw,
  },
  actions: {
    note: assign(({ context, event }) => {
      const facts = { ...context.facts, [event.type]: event };
      return { facts, wanted: lineFor(facts) };
    }),
    adopt: assign({ line: ({ context }) => context.wanted }),
    rewind: assign({ offset: 0 }),
    advance: assign({ offset: ({ context }) => context.offset + 1 }),
    draw: enqueueActions(({ context: { line, offset }, enqueue }) => {
      if (!line) return;
      const message = lineMessage(line.name, line.text.slice(offset));
      enqueue.emit(sendMessage(message, { priority: 'text', replace: KEY }));
      enqueue.assign({ uncleared: line.lingers ? line.name : null });
    }),
    clearLeftovers: enqueueActions(({ context: { uncleared }, enqueue }) => {
      if (uncleared) enqueue.emit(sendMessage(lineMessage(uncleared, ''), { priority: 'text' }));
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
    isRadioWriting: ({ context, event }) => isRadioWriting(event, specOf(context).dst),
  },
  delays: {
    holdStart: HOLD_START_MS,
    step: ({ context }) => specOf(context).stepMs,
    holdEnd: HOLD_END_MS,
    refresh: REFRESH_MS,
    redraw: REDRAW_AFTER_MS,
  },
}).createMachine({
  id: 'line',
  context: { facts: {}, wanted: null, line: null, offset: 0, uncleared: null },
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
      ],
      { actions: 'note' },
    ),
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
    },
    showing: {
      type: 'parallel',
      exit: 'withdraw',
      always: { guard: 'isOutdated', target: 'blank' },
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
            atEnd: { after: { holdEnd: 'atStart' } },
          },
        },
        upkeep: {
          initial: 'intact',
          on: onEach(['ibus.changerRequest', 'ibus.titleText'], {
            guard: 'isRadioWriting',
            target: '.covered',
          }),
          states: {
            intact: {},
            covered: { after: { redraw: { target: 'intact', actions: 'draw' } } },
          },
        },
      },
    },
    stopped: {},
  },
});
