import type { Received } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { AskChanger, PressRadio } from './events.js';

export const KEY_EVENTS = [
  'sim.radioKey',
  'ibus.monitorButton',
  'ibus.wheelButton',
  'ibus.menuButton',
] as const;

export type KeyEvent = PressRadio | Received<'monitorButton' | 'wheelButton' | 'menuButton'>;
export type RadioKey = PressRadio['key'] | 'holdNext' | 'holdPrevious' | 'display';

/** By their place under the MID's labels. The last two are its arrows. */
const MID_KEYS: (RadioKey | undefined)[] = [
  1,
  2,
  3,
  4,
  5,
  6,
  undefined,
  undefined,
  'random',
  'scan',
  undefined,
  'mode',
  'previous',
  'next',
];
const PRESSES: Partial<Record<string, RadioKey>> = {
  ...{ preset1: 1, preset2: 2, preset3: 3, preset4: 4, preset5: 5, preset6: 6 },
  ...{ mode: 'mode', power: 'power', tone: 'tone', display: 'display' },
};
const RELEASES: Partial<Record<string, RadioKey>> = { next: 'next', previous: 'previous' };
const HOLDS: Partial<Record<string, RadioKey>> = { next: 'holdNext', previous: 'holdPrevious' };

/** A key of the radio itself, or one of the wheel, monitor or MID. A skip waits, for it may become a hold. */
export function keyIn(event: KeyEvent): RadioKey | undefined {
  if (event.type === 'sim.radioKey') return event.key;
  if (event.dst !== Address.RAD) return undefined;
  if (event.type === 'ibus.menuButton') {
    return event.src === Address.MID && event.action === 'press' ? MID_KEYS[event.key] : undefined;
  }
  return { press: PRESSES, hold: HOLDS, release: RELEASES }[event.action][event.button];
}

export interface Playback {
  disc: number;
  activity: Received<'changerStatus'>['function'];
  seeking: boolean;
}

export function requestFor(
  key: RadioKey | undefined,
  now: Playback,
): Omit<AskChanger, 'type'> | undefined {
  if (typeof key === 'number') return key === now.disc ? undefined : { request: 'disc', disc: key };
  switch (key) {
    case 'holdNext':
      return { request: 'seekForward' };
    case 'holdPrevious':
      return { request: 'seekBack' };
    case 'scan':
      return { request: now.activity === 'scan' ? 'scanOff' : 'scanOn' };
    case 'random':
      return { request: now.activity === 'random' ? 'randomOff' : 'randomOn' };
    case 'next':
    case 'previous':
      return { request: now.seeking ? 'play' : key };
    default:
      return undefined;
  }
}
