import { and, assign, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import {
  type AskChanger,
  type ChangerDropped,
  type ChangerFound,
  isPowered,
  type PressRadio,
  type RadioText,
  type SelectSource,
  type SimIgnition,
} from './events.js';
import type { CarModel } from './models.js';

const STATION = 'FM 101.3';
const MAX_VOLUME = 63;

export interface RadioContext {
  display: CarModel['display'];
  powered: boolean;
  volume: number;
  disc: number;
  activity: Received<'changerStatus'>['function'];
  seeking: boolean;
}

type Heard =
  | SimIgnition
  | SelectSource
  | PressRadio
  | ChangerFound
  | ChangerDropped
  | Received<'changerStatus' | 'wheelButton' | 'monitorButton' | 'volume'>;

/** A key of the radio itself, or one of the wheel or monitor once it is let go. */
function keyIn(event: Heard): PressRadio['key'] | undefined {
  if (event.type === 'sim.radioKey') return event.key;
  if (!('button' in event) || event.dst !== Address.RAD || event.action !== 'release') return;
  const { button } = event;
  if (button.startsWith('preset')) return Number(button.at(-1)) as PressRadio['key'];
  return button === 'next' || button === 'previous' || button === 'mode' ? button : undefined;
}

function requestFor(context: RadioContext, event: Heard): Omit<AskChanger, 'type'> | undefined {
  if ('button' in event && event.dst === Address.RAD && event.action === 'hold') {
    if (event.button === 'next') return { request: 'seekForward' };
    if (event.button === 'previous') return { request: 'seekBack' };
  }
  const key = keyIn(event);
  if (typeof key === 'number')
    return key === context.disc ? undefined : { request: 'disc', disc: key };
  if (key === 'scan') return { request: context.activity === 'scan' ? 'scanOff' : 'scanOn' };
  if (key === 'random')
    return { request: context.activity === 'random' ? 'randomOff' : 'randomOn' };
  if (key === 'next' || key === 'previous') return { request: context.seeking ? 'play' : key };
  return undefined;
}

function ownText(display: CarModel['display'], text: string): Send | RadioText {
  if (display === 'radio') return { type: 'sim.radioText', text };
  const where =
    display === 'mid'
      ? { dst: Address.MID, layout: 0xc0, option: 0x20 }
      : { dst: Address.GT, layout: 0x62, option: 0x10 };
  return sendMessage({ type: 'titleText', src: Address.RAD, ...where, text });
}

const keys = [
  { guard: 'isMode', target: 'tuner', actions: ['stopChanger', 'showStation'] },
  { actions: 'passKeyOn' },
] as const;

/** The radio: its source and volume, and the keys that it turns into requests to the changer. */
export const simRadioMachine = setup({
  types: {
    input: {} as Pick<CarModel, 'display'>,
    context: {} as RadioContext,
    events: {} as Heard,
    emitted: {} as Send | AskChanger | RadioText,
  },
  actions: {
    notePower: assign({ powered: ({ event }) => isPowered(event) }),
    startChanger: emit({ type: 'sim.askChanger', request: 'play' }),
    stopChanger: emit({ type: 'sim.askChanger', request: 'stop' }),
    passKeyOn: enqueueActions(({ context, event, enqueue }) => {
      const request = requestFor(context, event);
      if (!request) return;
      enqueue.assign({
        seeking: request.request === 'seekForward' || request.request === 'seekBack',
      });
      enqueue.emit({ type: 'sim.askChanger', ...request });
    }),
    showStation: enqueueActions(({ context, enqueue }) => {
      if (context.powered) enqueue.emit(ownText(context.display, STATION));
    }),
    noteStatus: assign(({ event }) =>
      event.type === 'ibus.changerStatus' ? { disc: event.disc, activity: event.function } : {},
    ),
    showStatus: enqueueActions(({ context, event, enqueue }) => {
      if (event.type !== 'ibus.changerStatus') return;
      const { disc, track } = event;
      enqueue.emit(ownText(context.display, `CD ${disc}-${String(track).padStart(2, '0')}`));
    }),
    changeVolume: assign({
      volume: ({ context: { volume }, event }) => {
        if (event.type !== 'ibus.volume' || event.dst !== Address.RAD) return volume;
        const wanted = volume + (event.direction === 'up' ? event.steps : -event.steps);
        return Math.min(Math.max(wanted, 0), MAX_VOLUME);
      },
    }),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    wasPowered: ({ context }) => context.powered,
    leftChangerRunning: ({ context }) => context.activity !== 'silent',
    isMode: ({ event }) => keyIn(event) === 'mode',
    choosesChanger: ({ event }) => event.type === 'sim.select' && event.source === 'changer',
  },
}).createMachine({
  id: 'simRadio',
  context: ({ input }) => ({
    ...input,
    powered: false,
    volume: 20,
    disc: 1,
    activity: 'silent',
    seeking: false,
  }),
  initial: 'tuner',
  on: { 'sim.ignition': { actions: 'notePower' }, 'ibus.volume': { actions: 'changeVolume' } },
  states: {
    tuner: {
      on: {
        'sim.ignition': {
          guard: and(['isPowered', not('wasPowered')]),
          actions: ['notePower', 'showStation'],
        },
        'ibus.changerStatus': { actions: 'noteStatus' },
        'sim.changerFound': { guard: 'leftChangerRunning', actions: 'stopChanger' },
        'sim.select': { guard: 'choosesChanger', target: 'changer' },
        'sim.radioKey': { guard: 'isMode', target: 'changer' },
        'ibus.monitorButton': { guard: 'isMode', target: 'changer' },
      },
    },
    changer: {
      description: 'The source is remembered while the ignition is off.',
      entry: 'startChanger',
      on: {
        'sim.changerFound': { actions: 'startChanger' },
        'sim.changerDropped': { target: 'tuner', actions: 'showStation' },
        'sim.select': {
          guard: not('choosesChanger'),
          target: 'tuner',
          actions: ['stopChanger', 'showStation'],
        },
        'sim.radioKey': keys,
        'ibus.monitorButton': keys,
        'ibus.wheelButton': { actions: 'passKeyOn' },
        'ibus.changerStatus': { actions: ['noteStatus', 'showStatus'] },
      },
    },
  },
});
