import { and, assign, enqueueActions, not, raise, setup, stateIn } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { MonitorButton } from '../../../protocols/ibus/messages/monitor.js';
import type { BusState, Received } from '../../ibus/events.js';
import type { Changer, Ignition } from '../radio/events.js';
import type { Displays, Screen, ScreenOwner, VideoClaim } from './events.js';
import { type Facts, onEach } from './facts.js';

/** The radio closes its tone and select menus by itself long before this. */
const RADIO_MENU_LIMIT_MS = 60_000;
const TELEPHONE_PAGE = { monitor: 0x0c, mid: 0x8e };
const MID_RADIO_PAGES = [0xb0, 0xb2];
const AUDIO_KEYS: MonitorButton[] = ['display', 'mode', 'modeForward', 'fm', 'am'];

export type ScreenFact = BusState | Ignition | Changer | VideoClaim | Displays;
type Foreground = 'audio' | 'navigation' | 'telephone';
type Heard =
  | ScreenFact
  | Screen
  | Received<'screenRequest' | 'screenRelease' | 'radioMenu' | 'menuOpened' | 'midMode'>
  | Received<'monitorButton' | 'tvSound' | 'monitorControl'>
  | { type: 'screen.review' };

/**
 * What an event brings to the front. The radio's own text is no such event: it writes a title after
 * each skip even from behind the map.
 */
function foregroundIn(event: Heard): Foreground | undefined {
  switch (event.type) {
    case 'ibus.screenRequest':
      return event.flags.includes('background') ? 'navigation' : 'audio';
    case 'ibus.screenRelease':
      return event.flags.some((flag) => flag === 'gaveUp' || flag === 'headerHidden')
        ? 'navigation'
        : undefined;
    case 'ibus.menuOpened':
      return event.page === TELEPHONE_PAGE.monitor ? 'telephone' : 'navigation';
    case 'ibus.midMode':
      if (event.src !== Address.MID) return undefined;
      if (MID_RADIO_PAGES.includes(event.page)) return 'audio';
      return event.page === TELEPHONE_PAGE.mid ? 'telephone' : 'navigation';
    case 'ibus.monitorButton':
      if (event.action !== 'press') return undefined;
      if (event.button === 'menu') return 'navigation';
      return AUDIO_KEYS.includes(event.button) ? 'audio' : undefined;
    case 'car.screen':
      return event.owner === 'navigation' || event.owner === 'telephone' ? event.owner : undefined;
    default:
      return undefined;
  }
}

const brings = (foreground: Foreground) =>
  ({ guard: { type: 'brings', params: foreground }, target: `.${foreground}` }) as const;
const owned = (owner: ScreenOwner) => ({ entry: { type: 'report', params: owner } }) as const;

/**
 * Decides whose the screen is, and so when the bridge may draw. It hears its own retained
 * `car.screen` only when it has been restarted.
 */
export const screenMachine = setup({
  types: {
    context: {} as { facts: Facts<ScreenFact>; owner: ScreenOwner | null },
    events: {} as Heard,
    emitted: {} as Screen,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    review: raise({ type: 'screen.review' }),
    report: enqueueActions(({ context, enqueue }, owner: ScreenOwner) => {
      if (owner === context.owner) return;
      enqueue.assign({ owner });
      enqueue.emit({ type: 'car.screen', owner });
    }),
  },
  guards: {
    brings: ({ event }, foreground: Foreground) => foregroundIn(event) === foreground,
    isKeyOff: ({ event }) => event.type === 'car.ignition' && event.position === 'off',
    startsTv: ({ event }) => event.type === 'ibus.tvSound' && event.on,
    wasTv: ({ event }) => event.type === 'car.screen' && event.owner === 'tv',
    isFromVideoModule: ({ event }) => 'src' in event && event.src === Address.VM,
    showsTv: ({ event }) => event.type === 'ibus.monitorControl' && event.source === 'tv',
    closesRadioMenu: ({ event }) => foregroundIn(event) === undefined,
    isDark: ({ context: { facts } }) =>
      facts['ibus.state']?.state !== 'awake' || facts['car.ignition']?.position === 'off',
    videoClaims: ({ context }) => context.facts['screen.claim']?.active ?? false,
    // A radio may talk to a graphics stage that is not there, and nothing would give the front back.
    isShared: ({ context: { facts } }) =>
      facts['car.displays']?.kind !== 'radio' && facts['car.displays']?.kind !== 'iris',
    isChangerSelected: ({ context }) => context.facts['car.changer']?.selected ?? false,
  },
  delays: { facts: 0, radioMenuLimit: RADIO_MENU_LIMIT_MS },
}).createMachine({
  id: 'screen',
  context: { facts: {}, owner: null },
  type: 'parallel',
  states: {
    foreground: {
      initial: 'audio',
      on: {
        ...onEach(
          ['ibus.screenRequest', 'ibus.monitorButton'],
          [brings('audio'), brings('navigation')],
        ),
        ...onEach(['ibus.menuOpened', 'car.screen'], [brings('telephone'), brings('navigation')]),
        'ibus.midMode': [brings('audio'), brings('telephone'), brings('navigation')],
        'ibus.screenRelease': brings('navigation'),
        'car.ignition': { guard: 'isKeyOff', target: '.audio' },
      },
      states: {
        audio: { entry: 'review', on: { 'ibus.radioMenu': 'radioMenu' } },
        radioMenu: {
          id: 'inRadioMenu',
          entry: 'review',
          on: { 'ibus.screenRelease': { guard: 'closesRadioMenu', target: 'audio' } },
          after: { radioMenuLimit: 'audio' },
        },
        navigation: { id: 'inNavigation', entry: 'review' },
        telephone: {
          id: 'inTelephone',
          description: 'The radio steps back for the telephone too, which changes nothing here.',
          entry: 'review',
          on: onEach(['ibus.screenRequest', 'ibus.screenRelease'], {
            guard: { type: 'brings', params: 'navigation' },
          }),
        },
      },
    },

    tv: {
      initial: 'off',
      on: {
        'ibus.tvSound': [{ guard: 'startsTv', target: '.on' }, { target: '.off' }],
        'car.screen': { guard: 'wasTv', target: '.recalled' },
        'car.ignition': { guard: 'isKeyOff', target: '.off' },
      },
      states: {
        off: {
          id: 'noTv',
          entry: 'review',
          on: { 'ibus.monitorControl': { guard: 'showsTv', target: 'pictureOnly' } },
        },
        on: { entry: 'review' },
        pictureOnly: {
          description: 'Such as the reversing camera.',
          entry: 'review',
          on: { 'ibus.monitorControl': { guard: not('showsTv'), target: 'off' } },
        },
        recalled: {
          description:
            'After a restart it may be the TV or the camera, so the end of either counts.',
          entry: 'review',
          on: {
            'ibus.monitorControl': {
              guard: and(['isFromVideoModule', not('showsTv')]),
              target: 'off',
            },
          },
        },
      },
    },

    owner: {
      initial: 'starting',
      on: onEach(['ibus.state', 'car.ignition', 'car.changer', 'screen.claim', 'car.displays'], {
        actions: ['note', 'review'],
      }),
      states: {
        starting: {
          description: 'After a restart the facts arrive first, so that no wrong owner is told.',
          after: { facts: 'decided' },
        },
        decided: {
          initial: 'choosing',
          on: { 'screen.review': '.choosing' },
          states: {
            choosing: {
              always: [
                { guard: 'isDark', target: 'nobody' },
                { guard: 'videoClaims', target: 'video' },
                { guard: not(stateIn('#noTv')), target: 'tv' },
                { guard: and(['isShared', stateIn('#inNavigation')]), target: 'navigation' },
                { guard: stateIn('#inTelephone'), target: 'telephone' },
                { guard: and(['isShared', stateIn('#inRadioMenu')]), target: 'radio' },
                { guard: 'isChangerSelected', target: 'bridge' },
                { target: 'radio' },
              ],
            },
            nobody: owned('nobody'),
            video: owned('video'),
            tv: owned('tv'),
            navigation: owned('navigation'),
            telephone: owned('telephone'),
            radio: owned('radio'),
            bridge: owned('bridge'),
          },
        },
      },
    },
  },
});
