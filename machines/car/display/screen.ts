import { and, not, or, stateIn } from 'xstate';

import type { ScreenOwner } from './events.js';
import { onEach } from './facts.js';
import { SCREEN_FRAMES } from './screen-evidence.js';
import { SCREEN_FACTS, screenSetup } from './screen-setup.js';

const owned = (owner: ScreenOwner) => ({ entry: { type: 'report', params: { owner } } }) as const;
const inUseBy = (owner: ScreenOwner) =>
  ({ entry: { type: 'report', params: { owner, inUse: true } } }) as const;

const PLAY = { target: '#titleDue', reenter: true, actions: 'bringChangerToFront' } as const;

/**
 * Decides whose the screen is, and so when the bridge may draw. Frames become `seen.*` events, and
 * each region keeps one thing that may be in the way. Whatever frame was missed, the radio's play
 * request or its own changer title clears them all.
 */
export const screenMachine = screenSetup.createMachine({
  id: 'screen',
  context: { facts: {}, reported: null },
  type: 'parallel',
  on: {
    ...onEach(SCREEN_FACTS, { actions: 'note' }),
    ...onEach(SCREEN_FRAMES, { actions: 'interpret' }),
  },
  states: {
    radioTitle: {
      initial: 'unprompted',
      on: { 'seen.seek': '.seeking' },
      states: {
        unprompted: {
          id: 'titleUnprompted',
          on: {
            'seen.changerText': { actions: 'bringChangerToFront' },
            'seen.play': PLAY,
            'seen.titleDue': 'due',
          },
        },
        due: {
          id: 'titleDue',
          description:
            'After a skip or a poll the radio writes its title even from behind the map.',
          on: { 'seen.play': PLAY, 'seen.titleDue': { target: 'due', reenter: true } },
          after: { titleDue: 'unprompted' },
        },
        seeking: {
          description: 'The play request that ends a seek says nothing of the screen.',
          on: { 'seen.play': 'due' },
          after: { seekLimit: 'unprompted' },
        },
      },
    },

    foreground: {
      initial: 'audio',
      on: {
        ...onEach(['seen.audioChosen', 'seen.changerInFront', 'seen.keyOut'], '.audio'),
        ...onEach(['seen.navigationChosen', 'seen.radioSentBack'], '.navigation.chosen'),
        'seen.displayKey': '.audio.toggled',
        'seen.telephoneChosen': '.telephone',
      },
      states: {
        audio: {
          entry: 'review',
          initial: 'steady',
          states: {
            steady: {
              on: {
                'seen.radioHid': {
                  description: 'A radio that the bridge has sent back only confirms that.',
                  guard: not('bridgeSentRadioBack'),
                  target: '#inNavigation.assumed',
                },
              },
            },
            toggled: {
              on: { 'seen.radioHid': '#inNavigation.chosen' },
              after: { titleDue: 'steady' },
            },
          },
        },
        navigation: {
          id: 'inNavigation',
          entry: 'review',
          initial: 'chosen',
          states: {
            chosen: {},
            assumed: {
              description:
                'The radio hid by itself, as when switched off. Its next text is back in front.',
              on: onEach(
                ['seen.changerText', 'seen.sourceText', 'seen.unknownText'],
                '#screen.foreground.audio',
              ),
            },
          },
        },
        telephone: {
          id: 'inTelephone',
          description: 'The radio steps back for the telephone too, which changes nothing here.',
          entry: 'review',
          on: { 'seen.radioSentBack': {}, 'seen.telephoneClosed': 'audio' },
        },
      },
    },

    overlay: {
      initial: 'none',
      on: {
        ...onEach(['seen.changerInFront', 'seen.keyOut'], '.none'),
        'seen.radioMenuOpened': { guard: 'isShared', target: '.radioMenu' },
        'seen.pageText': '.radioText',
        'seen.callBegan': '.otherTelephone',
      },
      states: {
        none: {
          entry: 'review',
          on: {
            'seen.sourceText': { guard: 'isChangerSelected', target: 'radioText' },
            'seen.unknownText': {
              guard: and(['isChangerSelected', stateIn('#titleUnprompted')]),
              target: 'radioText',
            },
          },
        },
        radioMenu: {
          id: 'inRadioMenu',
          description: "The radio's tone, select or info menu on a monitor.",
          entry: 'review',
          on: onEach(['seen.radioMenuClosed', 'seen.audioChosen', 'seen.navigationChosen'], 'none'),
          after: { radioPageLimit: 'none' },
        },
        radioText: {
          id: 'inRadioText',
          description:
            'Tone, the clock or an announcement, until the radio writes of its source again.',
          entry: 'review',
          on: {
            ...onEach(['seen.changerText', 'seen.changerUsed'], 'none'),
            ...onEach(
              ['seen.sourceText', 'seen.unknownText'],
              [
                { guard: 'isChangerSelected', target: 'radioText', reenter: true },
                { target: 'none' },
              ],
            ),
          },
          after: { radioPageLimit: 'none' },
        },
        otherTelephone: {
          id: 'inOtherCall',
          description: "The car's own telephone has a call.",
          entry: 'review',
          on: { 'seen.callEnded': 'none' },
        },
      },
    },

    tv: {
      initial: 'off',
      on: {
        'seen.tvSoundOn': '.on',
        ...onEach(['seen.tvSoundOff', 'seen.keyOut'], '.off'),
      },
      states: {
        off: { id: 'noTv', entry: 'review', on: { 'seen.pictureOn': 'pictureOnly' } },
        on: { id: 'tvHasSound', entry: 'review', on: { 'seen.changerInFront': 'off' } },
        pictureOnly: {
          description: 'Such as the reversing camera. At wake-up the changer resumes beneath it.',
          entry: 'review',
          on: {
            'seen.pictureOff': 'off',
            'seen.changerInFront': { guard: not(stateIn('#wakingUp')), target: 'off' },
          },
        },
      },
    },

    car: {
      initial: 'settled',
      states: {
        settled: { on: { 'seen.keyIn': 'wakingUp' } },
        wakingUp: { id: 'wakingUp', after: { wakeUp: 'settled' } },
      },
    },

    owner: {
      initial: 'choosing',
      on: { 'screen.review': '.choosing' },
      states: {
        choosing: {
          always: [
            { guard: 'isDark', target: 'nobody' },
            { guard: 'videoClaims', target: 'video' },
            { guard: stateIn('#tvHasSound'), target: 'tv' },
            { guard: not(stateIn('#noTv')), target: 'picture' },
            { guard: stateIn('#inOtherCall'), target: 'otherTelephone' },
            { guard: and(['isShared', stateIn('#inNavigation')]), target: 'navigation' },
            { guard: stateIn('#inTelephone'), target: 'telephone' },
            {
              guard: or([stateIn('#inRadioMenu'), stateIn('#inRadioText'), 'isChangerPaused']),
              target: 'radioPage',
            },
            { guard: 'isChangerSelected', target: 'bridge' },
            { target: 'radio' },
          ],
        },
        nobody: owned('nobody'),
        video: owned('video'),
        tv: inUseBy('tv'),
        picture: owned('tv'),
        otherTelephone: inUseBy('telephone'),
        navigation: owned('navigation'),
        telephone: owned('telephone'),
        radioPage: inUseBy('radio'),
        radio: owned('radio'),
        bridge: owned('bridge'),
      },
    },
  },
});
