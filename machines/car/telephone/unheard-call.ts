import { and, assign, emit, not, setup } from 'xstate';

import type { CallState } from '../../bluetooth/hfp/call-events.js';
import type { AudioState } from '../../bluetooth/hfp/events.js';
import { type Notice, notice } from '../../kernel/events.js';
import type { DisplayMessage } from '../display/events.js';
import { type Facts, onEach } from '../display/facts.js';
import type { Changer } from '../radio/events.js';
import type { TelephoneEngaged, TelephoneOn } from './events.js';
import { WORDS } from './words.js';

/** Time to read who is calling, and for MODE to reach the changer. */
const GRACE_MS = 2_500;
/** The advice and the caller take turns of this length. */
const TURN_MS = 3_000;
const BY = 'unheardCall';

type Fact = TelephoneEngaged | TelephoneOn | Changer | CallState | AudioState;

/** A call while the radio plays another source: tells the driver how to hear it. */
export const unheardCallMachine = setup({
  types: {
    context: {} as { facts: Facts<Fact> },
    events: {} as Fact,
    emitted: {} as DisplayMessage | Notice,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    advise: emit({
      type: 'display.message',
      by: BY,
      text: WORDS.selectChanger,
      short: WORDS.selectChangerShort,
      forMs: TURN_MS,
    }),
    endAdvice: emit({ type: 'display.message', by: BY, text: null }),
    tell: emit(
      notice('info', 'The call cannot be heard in the car until the radio plays the changer'),
    ),
  },
  guards: {
    hasCall: ({ context: { facts } }) =>
      !!facts['telephone.engaged']?.engaged && !!facts['telephone.on']?.on,
    isSelected: ({ context }) => context.facts['car.changer']?.selected ?? false,
    isRinging: ({ context }) => context.facts['call.state']?.phase === 'incoming',
    isSoundInCar: ({ context }) => context.facts['hfp.audio']?.state === 'connected',
  },
  delays: { grace: GRACE_MS, nextTurn: 2 * TURN_MS },
}).createMachine({
  id: 'unheardCall',
  context: { facts: {} },
  initial: 'fine',
  on: onEach(['telephone.engaged', 'telephone.on', 'car.changer', 'call.state', 'hfp.audio'], {
    actions: 'note',
  }),
  states: {
    fine: { always: { guard: and(['hasCall', not('isSelected')]), target: 'unheard' } },
    unheard: {
      initial: 'waiting',
      always: [
        { guard: not('hasCall'), target: 'fine' },
        { guard: 'isSelected', target: 'fine' },
      ],
      states: {
        waiting: { after: { grace: 'onHandset' } },
        onHandset: {
          description: 'A call that the driver takes on the phone needs no advice.',
          always: [
            { guard: 'isRinging', target: 'advising' },
            { guard: 'isSoundInCar', target: 'advising' },
          ],
        },
        advising: {
          entry: 'tell',
          exit: 'endAdvice',
          initial: 'shown',
          states: {
            shown: { entry: 'advise', after: { nextTurn: { target: 'shown', reenter: true } } },
          },
        },
      },
    },
  },
});
