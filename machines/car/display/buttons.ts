import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { subjectOfLayout } from '../../../protocols/ibus/radio-text.js';
import type { Received } from '../../ibus/events.js';
import type { Control } from '../radio/events.js';
import type { Browsing, Displays, MenuKey, MenuList, Screen } from './events.js';
import { type Facts, onEach } from './facts.js';
import { AREAS } from './monitor-picture.js';

export type ButtonFact = Displays | Screen | MenuList;
type Button = Received<'changerRequest' | 'menuButton' | 'monitorButton' | 'monitorKnob'>;
type Meaning = MenuKey | Control | undefined;

const PLAY_PAUSE: Control = { type: 'car.control', action: 'playPause' };
const SELECT: MenuKey = { type: 'menu.key', key: 'select' };
const BACK: MenuKey = { type: 'menu.key', key: 'back' };

/** The radio may keep key 1 to itself until another has been pressed, so that one goes back. */
const PRESETS: Record<number, Meaning> = { 1: BACK, 2: SELECT, 3: PLAY_PAUSE };
const SOFT_KEYS: Record<'closed' | 'open', Meaning[]> = {
  closed: [PLAY_PAUSE, undefined, SELECT],
  open: [{ type: 'menu.key', key: 'previous' }, { type: 'menu.key', key: 'next' }, SELECT, BACK],
};

const isLine = ({ 'car.displays': displays }: Facts<ButtonFact>): boolean =>
  displays?.kind !== 'mid' && displays?.kind !== 'monitor';

function forMenu(event: Button, facts: Facts<ButtonFact>): Meaning {
  const isOpen = !!facts['menu.list']?.list;
  if (event.type === 'ibus.changerRequest') {
    return isLine(facts) && event.dst === Address.CDC ? PRESETS[event.disc ?? 0] : undefined;
  }
  if (event.type === 'ibus.monitorKnob' || event.action !== 'release') return undefined;
  if (event.type === 'ibus.monitorButton') {
    // Static lines cannot be chosen, so there the knob itself opens the menu.
    const opensMenu = !isOpen && facts['car.displays']?.layout === 'static';
    if (event.button === 'knob') return opensMenu ? SELECT : undefined;
    return event.button === 'preset3' ? PLAY_PAUSE : undefined;
  }
  if (event.dst !== Address.RAD || subjectOfLayout(event.layout) === 'page') return undefined;
  if (event.src === Address.MID) return SOFT_KEYS[isOpen ? 'open' : 'closed'][event.key];
  if (event.layout === AREAS.menu) return { type: 'menu.key', key: 'row', row: event.key };
  return event.layout === AREAS.list && !isOpen ? SELECT : undefined;
}

function forVideo(event: Button): Meaning {
  if (event.type === 'ibus.monitorKnob') {
    return {
      type: 'car.control',
      action: 'turn',
      steps: event.clockwise ? event.steps : -event.steps,
    };
  }
  if (event.type !== 'ibus.monitorButton' || event.action !== 'press') return undefined;
  if (event.button === 'menu') return { type: 'car.control', action: 'exit' };
  return event.button === 'knob' || event.button === 'preset3' ? PLAY_PAUSE : undefined;
}

const owns = (owner: Screen['owner']) => ({ type: 'isOwner', params: owner }) as const;

/** Gives each display's keys their meaning, which depends on who has the screen. */
export const buttonsMachine = setup({
  types: {
    context: {} as { facts: Facts<ButtonFact> },
    events: {} as ButtonFact | Button,
    emitted: {} as MenuKey | Control | Browsing,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    passOn: enqueueActions(({ context, event, enqueue }, to: 'menu' | 'video') => {
      assertEvent(event, [
        'ibus.changerRequest',
        'ibus.menuButton',
        'ibus.monitorButton',
        'ibus.monitorKnob',
      ]);
      const meaning = to === 'menu' ? forMenu(event, context.facts) : forVideo(event);
      if (meaning) enqueue.emit(meaning);
    }),
    borrowWheel: emit((_, active: boolean) => ({ type: 'menu.browsing' as const, active })),
  },
  guards: {
    isOwner: ({ context }, owner: Screen['owner']) => context.facts['car.screen']?.owner === owner,
    needsWheel: ({ context: { facts } }) => isLine(facts) && !!facts['menu.list']?.list,
  },
}).createMachine({
  id: 'buttons',
  context: { facts: {} },
  type: 'parallel',
  on: onEach(['car.displays', 'car.screen', 'menu.list'], { actions: 'note' }),
  states: {
    keys: {
      initial: 'notOurs',
      states: {
        notOurs: {
          always: [
            { guard: owns('bridge'), target: 'forMenu' },
            { guard: owns('video'), target: 'forVideo' },
          ],
        },
        forMenu: {
          always: { guard: not(owns('bridge')), target: 'notOurs' },
          on: onEach(['ibus.changerRequest', 'ibus.menuButton', 'ibus.monitorButton'], {
            actions: { type: 'passOn', params: 'menu' },
          }),
        },
        forVideo: {
          always: { guard: not(owns('video')), target: 'notOurs' },
          on: onEach(['ibus.monitorButton', 'ibus.monitorKnob'], {
            actions: { type: 'passOn', params: 'video' },
          }),
        },
      },
    },
    wheel: {
      initial: 'skips',
      states: {
        skips: {
          entry: { type: 'borrowWheel', params: false },
          always: { guard: 'needsWheel', target: 'browses' },
        },
        browses: {
          entry: { type: 'borrowWheel', params: true },
          always: { guard: not('needsWheel'), target: 'skips' },
        },
      },
    },
  },
});
