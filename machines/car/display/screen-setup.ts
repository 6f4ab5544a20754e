import { assertEvent, enqueueActions, raise, setup } from 'xstate';

import type { BusState } from '../../ibus/events.js';
import { SEEK_LIMIT_MS, TITLE_DUE_MS } from '../radio/timing.js';
import type { Changer, Ignition } from '../radio/events.js';
import type { Displays, RadioInBackground, Screen, VideoClaim } from './events.js';
import { type Facts, isSame } from './facts.js';
import { type Evidence, evidenceIn, SCREEN_FRAMES, type ScreenFrame } from './screen-evidence.js';

/** The radio closes its own pages long before this. */
const RADIO_PAGE_LIMIT_MS = 60_000;
/** By now the modules have returned to what they did before the key was taken out. */
const WAKE_UP_MS = 5_000;

export type ScreenFact = BusState | Ignition | Changer | VideoClaim | Displays | RadioInBackground;
type Conclusion = 'changerInFront' | 'keyIn' | 'keyOut';
type InputEvent =
  | ScreenFact
  | ScreenFrame
  | { [Name in Evidence | Conclusion]: { type: `seen.${Name}` } }[Evidence | Conclusion]
  | { type: 'screen.review' };

export const SCREEN_FACTS = [
  'ibus.state',
  'car.ignition',
  'car.changer',
  'screen.claim',
  'car.displays',
  'screen.radioInBackground',
] as const;

const isParked = (facts: Facts<ScreenFact>): boolean => facts['car.ignition']?.position === 'off';

/** The vocabulary of the chart in `screen.ts`. */
export const screenSetup = setup({
  types: {
    context: {} as { facts: Facts<ScreenFact>; reported: Omit<Screen, 'type'> | null },
    events: {} as InputEvent,
    emitted: {} as Screen,
  },
  actions: {
    note: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, [...SCREEN_FACTS]);
      const facts = { ...context.facts, [event.type]: event };
      enqueue.assign({ facts });
      if (isParked(facts) !== isParked(context.facts)) {
        enqueue.raise({ type: isParked(facts) ? 'seen.keyOut' : 'seen.keyIn' });
      }
      enqueue.raise({ type: 'screen.review' });
    }),
    interpret: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, [...SCREEN_FRAMES]);
      for (const evidence of evidenceIn(event, context.facts['car.displays']?.kind)) {
        enqueue.raise({ type: `seen.${evidence}` });
      }
    }),
    bringChangerToFront: raise({ type: 'seen.changerInFront' }),
    review: raise({ type: 'screen.review' }),
    report: enqueueActions(({ context, enqueue }, screen: Omit<Screen, 'type'>) => {
      if (isSame(screen, context.reported)) return;
      enqueue.assign({ reported: screen });
      enqueue.emit({ type: 'car.screen', ...screen });
    }),
  },
  guards: {
    // A radio that plays with the key at 0 keeps the bus awake by itself.
    isDark: ({ context: { facts } }) =>
      facts['ibus.state']?.state !== 'awake' ||
      (isParked(facts) && !facts['car.changer']?.selected),
    videoClaims: ({ context }) => context.facts['screen.claim']?.active ?? false,
    // A radio may talk to a graphics stage that is not there, and nothing would give the front back.
    isShared: ({ context: { facts } }) =>
      facts['car.displays']?.kind !== 'radio' && facts['car.displays']?.kind !== 'iris',
    isChangerSelected: ({ context }) => context.facts['car.changer']?.selected ?? false,
    isChangerPaused: ({ context }) => context.facts['car.changer']?.paused ?? false,
    bridgeSentRadioBack: ({ context }) =>
      context.facts['screen.radioInBackground']?.active ?? false,
  },
  delays: {
    titleDue: TITLE_DUE_MS,
    seekLimit: SEEK_LIMIT_MS,
    wakeUp: WAKE_UP_MS,
    radioPageLimit: RADIO_PAGE_LIMIT_MS,
  },
});
