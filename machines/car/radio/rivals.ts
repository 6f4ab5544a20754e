import { assertEvent, assign, enqueueActions, setup } from 'xstate';

import { type Rival, rivalNames, RIVALS } from '../../../protocols/ibus/rivals.js';
import type { BusState, Received, Traffic } from '../../ibus/events.js';
import { type Notice, notice } from '../../kernel/events.js';
import type { Settings } from '../display/events.js';
import { isSame } from '../display/facts.js';
import type { Rivals } from './events.js';

/** A module that stays silent this long after a ping has been unplugged, or was only noise. */
const RIVAL_SILENT_MS = 50_000;

interface Context {
  heard: Rival[];
  handsFree: boolean;
  reported: Rival[] | null;
  warned: Rival[];
}

const rivalsIn = ({ heard, handsFree }: Context): Rival[] =>
  rivalNames(handsFree).filter((rival) => heard.includes(rival));

const speaks = (rival: Rival) =>
  ({
    'ibus.traffic': {
      guard: { type: 'isFrom', params: rival },
      target: '.present',
      actions: { type: 'add', params: rival },
    },
  }) as const;
const leaves = (rival: Rival) =>
  ({ silence: { target: 'absent', actions: { type: 'remove', params: rival } } }) as const;

/** A module that speaks only when asked. */
const answering = (rival: Rival) =>
  ({
    initial: 'absent',
    on: speaks(rival),
    states: {
      absent: {},
      present: {
        on: { 'ibus.ping': { guard: { type: 'isFor', params: rival }, target: 'pinged' } },
      },
      pinged: { on: { 'ibus.state': 'present' }, after: leaves(rival) },
    },
  }) as const;

/** Notices other modules at the bridge's own addresses. Its own echoes never count as received. */
export const rivalsMachine = setup({
  types: {
    context: {} as Context,
    events: {} as Traffic | Received<'ping'> | BusState | Settings,
    emitted: {} as Rivals | Notice,
  },
  actions: {
    add: assign(({ context: { heard } }, rival: Rival) => ({
      heard: [...new Set([...heard, rival])],
    })),
    remove: assign(({ context }, rival: Rival) => ({
      heard: context.heard.filter((other) => other !== rival),
    })),
    noteSettings: assign(({ event }) => {
      assertEvent(event, 'car.settings');
      return { handsFree: event.settings.hands_free };
    }),
    report: enqueueActions(({ context, enqueue }) => {
      const rivals = rivalsIn(context);
      const news = rivals.filter((rival) => !context.warned.includes(rival));
      enqueue.assign({ reported: rivals, warned: [...context.warned, ...news] });
      enqueue.emit({ type: 'car.rivals', rivals });
      for (const rival of news) {
        enqueue.emit(notice('warn', `${RIVALS[rival].fault}; ${RIVALS[rival].remedy}`));
      }
    }),
  },
  guards: {
    isFrom: ({ event }, rival: Rival) => {
      assertEvent(event, 'ibus.traffic');
      return event.kind === 'received' && event.frame[0] === RIVALS[rival].address;
    },
    isFor: ({ event }, rival: Rival) => {
      assertEvent(event, 'ibus.ping');
      return event.dst === RIVALS[rival].address;
    },
    isNews: ({ context }) => !isSame(context.reported, rivalsIn(context)),
  },
  delays: { silence: RIVAL_SILENT_MS },
}).createMachine({
  id: 'rivals',
  context: { heard: [], handsFree: false, reported: null, warned: [] },
  type: 'parallel',
  always: { guard: 'isNews', actions: 'report' },
  on: { 'car.settings': { actions: 'noteSettings' } },
  states: {
    changer: answering('changer'),
    telephone: answering('telephone'),
    diagnostics: {
      initial: 'absent',
      on: speaks('diagnostics'),
      states: { absent: {}, present: { after: leaves('diagnostics') } },
    },
  },
});
