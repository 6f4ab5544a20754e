import { and, assertEvent, assign, emit, not, setup } from 'xstate';

import type { Displays, Screen } from '../display/events.js';
import { type Facts, onEach } from '../display/facts.js';
import type { Changer, ChangerBorrowed, SourceSwitched, SwitchSource } from '../radio/events.js';
import { hasModeKey, SWITCH_LIMIT_MS } from '../radio/mode-key.js';
import type { TelephoneEngaged, TelephoneOn } from './events.js';

type Fact = TelephoneEngaged | TelephoneOn | Changer | Displays | Screen;

const borrow = (active: boolean) => ({ type: 'report', params: active }) as const;

/** With no telephone speaker a call is heard only on the changer: switches there, and back. */
export const callSourceMachine = setup({
  types: {
    context: {} as { facts: Facts<Fact> },
    events: {} as Fact | SourceSwitched,
    emitted: {} as SwitchSource | ChangerBorrowed,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    switchTo: emit((_, to: SwitchSource['to']) => ({ type: 'radio.switchSource' as const, to })),
    report: emit((_, active: boolean) => ({ type: 'changer.borrowed' as const, active })),
  },
  guards: {
    hasCall: ({ context: { facts } }) =>
      !!facts['telephone.engaged']?.engaged && !!facts['telephone.on']?.on,
    isSelected: ({ context }) => context.facts['car.changer']?.selected ?? false,
    maySwitch: ({ context: { facts } }) =>
      hasModeKey(facts['car.displays']?.kind) && facts['car.screen']?.owner !== 'tv',
    wasReached: ({ event }) => {
      assertEvent(event, 'radio.sourceSwitched');
      return event.outcome === 'reached';
    },
  },
  delays: { switchLimit: SWITCH_LIMIT_MS },
}).createMachine({
  id: 'callSource',
  context: { facts: {} },
  entry: borrow(false),
  initial: 'idle',
  on: onEach(['telephone.engaged', 'telephone.on', 'car.changer', 'car.displays', 'car.screen'], {
    actions: 'note',
  }),
  states: {
    idle: {
      always: [
        { guard: and(['hasCall', 'maySwitch', not('isSelected')]), target: 'borrowing' },
        { guard: 'hasCall', target: 'leftToDriver' },
      ],
    },
    borrowing: {
      entry: borrow(true),
      exit: borrow(false),
      initial: 'switching',
      states: {
        switching: {
          entry: { type: 'switchTo', params: 'changer' },
          on: {
            'radio.sourceSwitched': [
              { guard: 'wasReached', target: 'onChanger' },
              { target: '#leftToDriver' },
            ],
          },
          after: { switchLimit: '#leftToDriver' },
        },
        onChanger: {
          always: [
            { guard: not('isSelected'), target: '#leftToDriver' },
            { guard: not('hasCall'), target: 'switchingBack' },
          ],
        },
        switchingBack: {
          entry: { type: 'switchTo', params: 'origin' },
          on: { 'radio.sourceSwitched': '#callSource.idle' },
          after: { switchLimit: '#callSource.idle' },
        },
      },
    },
    leftToDriver: {
      id: 'leftToDriver',
      description: 'The source is tried once in a call, so that the driver is never fought.',
      always: { guard: not('hasCall'), target: 'idle' },
    },
  },
});
