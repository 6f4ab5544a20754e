import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { ListView, MenuKey, MenuList, MenuPage, Screen } from './events.js';
import { isSame, onEach } from './facts.js';
import {
  listOf,
  type MenuCommand,
  type MenuFact,
  type MenuSources,
  type Place,
  type Sheet,
  sheetAt,
} from './menu-model.js';

/** An open menu keeps the title off the display, and on one line the wheel from skipping. */
const CLOSE_AFTER_MS = 45_000;

export interface Visit {
  place: Place;
  cursor: number;
}

export interface MenuContext extends MenuSources {
  /** The open page first, then those that led to it. */
  trail: Visit[];
  list: ListView | null;
}

const MAIN: Visit = { place: { name: 'main' }, cursor: 0 };

function sheetOf(context: MenuContext): Sheet {
  const { place, cursor } = context.trail[0] ?? MAIN;
  return sheetAt(place, cursor, context);
}

const viewOf = (context: MenuContext): ListView | null =>
  context.trail.length > 0 ? listOf(sheetOf(context)) : null;

function afterKey(context: MenuContext, event: MenuKey): { trail: Visit[]; command?: MenuCommand } {
  const [{ place, cursor } = MAIN, ...earlier] = context.trail;
  const sheet = sheetOf(context);
  const movedTo = (to: number): Visit[] => [{ place, cursor: to }, ...earlier];
  if (event.key === 'back') return { trail: earlier };
  if (event.key === 'next' || event.key === 'previous') {
    const from = Math.min(cursor, sheet.length - 1);
    return {
      trail: movedTo((from + (event.key === 'next' ? 1 : sheet.length - 1)) % sheet.length),
    };
  }
  const { command, go } = sheet.rows[event.key === 'row' ? event.row : sheet.cursor] ?? {};
  if (typeof go === 'object') return { trail: [{ place: go, cursor: 0 }, ...context.trail] };
  const trails = { back: earlier, close: [], more: movedTo(sheet.nextStart) };
  return { trail: go ? trails[go] : context.trail, command };
}

/** Where the driver is in the one menu that every display shows. */
export const menuMachine = setup({
  types: {
    context: {} as MenuContext,
    events: {} as MenuFact | MenuPage | MenuKey | Screen,
    emitted: {} as MenuList | MenuCommand,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    // A page that changes keeps its row, for the driver may be about to choose one.
    notePage: assign({
      pages: ({ context: { pages }, event }) => {
        assertEvent(event, 'menu.page');
        const index = pages.findIndex(({ page }) => page === event.page);
        return index < 0 ? [...pages, event] : pages.with(index, event);
      },
    }),
    openMain: assign({ trail: [MAIN] }),
    forgetTrail: assign({ trail: [] }),
    followKey: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'menu.key');
      const { trail, command } = afterKey(context, event);
      enqueue.assign({ trail });
      if (command) enqueue.emit(command);
    }),
    compose: assign({ list: ({ context }) => viewOf(context) }),
    report: emit(({ context }) => ({ type: 'menu.list' as const, list: context.list })),
  },
  guards: {
    isSelect: ({ event }) => {
      assertEvent(event, 'menu.key');
      return event.key === 'select';
    },
    hasScreen: ({ event }) => {
      assertEvent(event, 'car.screen');
      return event.owner === 'bridge';
    },
    hasLeft: ({ context }) => context.trail.length === 0,
    isStale: ({ context }) => !isSame(context.list, viewOf(context)),
  },
  delays: { unused: CLOSE_AFTER_MS },
}).createMachine({
  id: 'menu',
  context: { facts: {}, pages: [], trail: [], list: null },
  initial: 'closed',
  on: {
    ...onEach(
      ['car.settings', 'bluetooth.devices', 'bluetooth.phone', 'pairing.window', 'menu.nowPlaying'],
      {
        actions: 'note',
      },
    ),
    'menu.page': { actions: 'notePage' },
  },
  states: {
    closed: {
      entry: ['forgetTrail', 'compose', 'report'],
      on: { 'menu.key': { guard: 'isSelect', target: 'open', actions: 'openMain' } },
    },
    open: {
      always: [
        { guard: 'hasLeft', target: 'closed' },
        { guard: 'isStale', actions: ['compose', 'report'] },
      ],
      on: {
        'menu.key': { target: 'open', reenter: true, actions: 'followKey' },
        'car.screen': { guard: not('hasScreen'), target: 'closed' },
      },
      after: { unused: 'closed' },
    },
  },
});
