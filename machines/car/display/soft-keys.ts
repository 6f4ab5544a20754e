import { assertEvent, assign, emit, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { toDisplayText } from '../../../protocols/ibus/display-text.js';
import { type Received, type Send, sendMessage, type Withdraw } from '../../ibus/events.js';
import type { Displays, MenuList, NowPlaying, Screen, Settings } from './events.js';
import { type Facts, onEach } from './facts.js';
import { isRadioWriting, REDRAW_AFTER_MS } from './radio-writes.js';
import { WORDS } from './words.js';

const NEXT_FIELD = '\x05';
const KEY = 'display.softKeys';

export type SoftKeyFact = Displays | Screen | Settings | MenuList | NowPlaying;

/** The labels of the first four keys. `buttons.ts` gives them their meaning. */
function labelsFor(facts: Facts<SoftKeyFact>): string | null {
  if (facts['car.displays']?.kind !== 'mid' || facts['car.screen']?.owner !== 'bridge') return null;
  const { keys } = WORDS[facts['car.settings']?.settings.language ?? 'en'];
  const labels = facts['menu.list']?.list
    ? ['<', '>', keys.select, keys.back]
    : [facts['menu.nowPlaying']?.view.playing ? keys.pause : keys.play, '', keys.menu, ''];
  return labels.map((label) => toDisplayText(label).padEnd(4)).join(NEXT_FIELD);
}

/** Labels a MID's keys. It writes as the radio, so it needs no telephone to be announced. */
export const softKeysMachine = setup({
  types: {
    context: {} as { facts: Facts<SoftKeyFact>; labels: string | null },
    events: {} as SoftKeyFact | Received<'menuText'>,
    emitted: {} as Send | Withdraw,
  },
  actions: {
    note: assign(({ context, event }) => {
      const facts = { ...context.facts, [event.type]: event };
      return { facts, labels: labelsFor(facts) };
    }),
    draw: emit(({ context }) =>
      sendMessage(
        {
          type: 'menuText',
          src: Address.RAD,
          dst: Address.MID,
          layout: 0xc3,
          option: 0,
          field: 0,
          flags: ['buffer'],
          text: context.labels ?? '',
        },
        { priority: 'text', replace: KEY, whenParked: true },
      ),
    ),
    withdraw: emit({ type: 'ibus.withdraw', prefix: KEY }),
  },
  guards: {
    changesLabels: ({ context, event }) =>
      labelsFor({ ...context.facts, [event.type]: event }) !== context.labels,
    hasNoLabels: ({ context }) => context.labels === null,
    isRadioWriting: ({ event }) => {
      assertEvent(event, 'ibus.menuText');
      return isRadioWriting(event, Address.MID);
    },
  },
  delays: { redraw: REDRAW_AFTER_MS },
}).createMachine({
  id: 'softKeys',
  context: { facts: {}, labels: null },
  initial: 'blank',
  on: onEach(
    ['car.displays', 'car.screen', 'car.settings', 'menu.list', 'menu.nowPlaying'],
    [{ guard: 'changesLabels', target: '.stale', actions: 'note' }, { actions: 'note' }],
  ),
  states: {
    blank: {},
    stale: {
      always: { guard: 'hasNoLabels', target: 'blank', actions: 'withdraw' },
      after: { redraw: { target: 'labelled', actions: 'draw' } },
    },
    labelled: { on: { 'ibus.menuText': { guard: 'isRadioWriting', target: 'stale' } } },
  },
});
