import { assertEvent, assign, emit, setup } from 'xstate';

import { actorTime } from '../../machines/kernel/actor-time.js';
import type { CallNamed } from '../../protocols/module/calls.js';
import { macLines, macSetLines } from '../../protocols/module/identity-lines.js';
import { statusItemLine, statusLines } from '../../protocols/module/status-lines.js';
import { type Answer, type Chip, done, type Order } from './events.js';

/** Locally administered, so that it is no real device's. */
export const FACTORY_MAC = '02:72:39:00:00:10';

interface Context {
  /** It survives a reset. */
  mac: string;
  multimedia: boolean;
  /** The date, less the actor's time. */
  dateOffsetMs: number;
  station: Chip<'station'>['station'];
  hotspot: Chip<'hotspot'>['hotspot'];
}

type InputEvent =
  | Order<'WIFISTATUS' | 'WLMAC' | 'setMultimedia' | 'setBle' | 'setTime' | 'getTime'>
  | Chip<'reset' | 'station' | 'hotspot'>;

function status({ mode, item }: CallNamed<'WIFISTATUS'>, { station, hotspot }: Context): Answer {
  if (!mode) return { messages: statusLines({ station, hotspot, standards: 'b/g/n' }) };
  const details = mode === 'STA' ? station : hotspot;
  const line = statusItemLine(mode, item, details);
  if (line) return { messages: [line] };
  return { refusal: details ? 'a hotspot has no RSSI or BSSID' : `${mode} is not up` };
}

/** What the module knows about itself: its address, its status, the date and BLE. */
export const simModuleSettingsMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as Chip<'done' | 'radio.setMac'>,
  },
  actions: {
    answer: emit((_, answer: Answer) => done(answer)),
    confirm: emit(done()),
    remember: assign(({ context, event, self }) => {
      if (event.type === 'chip.station') return { station: event.station };
      if (event.type === 'chip.hotspot') return { hotspot: event.hotspot };
      if (event.type === 'chip.WLMAC') return { mac: event.call.mac ?? context.mac };
      if (event.type === 'chip.setMultimedia') return { multimedia: event.call.enabled };
      if (event.type === 'chip.setTime')
        return { dateOffsetMs: event.call.epochMs - actorTime(self) };
      return { multimedia: false, dateOffsetMs: -actorTime(self) };
    }),
    tellTime: emit(({ context, self }) =>
      done({ value: Math.round(context.dateOffsetMs + actorTime(self)) }),
    ),
    applyMac: emit(({ context }) => ({ type: 'chip.radio.setMac' as const, mac: context.mac })),
  },
  guards: {
    setsMac: ({ event }) => {
      assertEvent(event, 'chip.WLMAC');
      return event.call.mac !== undefined;
    },
    opensBle: ({ event }) => {
      assertEvent(event, 'chip.setBle');
      return event.call.enabled;
    },
  },
}).createMachine({
  id: 'simModuleSettings',
  context: {
    mac: FACTORY_MAC,
    multimedia: false,
    dateOffsetMs: 0,
    station: undefined,
    hotspot: undefined,
  },
  on: {
    'chip.WIFISTATUS': {
      actions: { type: 'answer', params: ({ context, event }) => status(event.call, context) },
    },
    'chip.WLMAC': [
      {
        guard: 'setsMac',
        actions: [
          'remember',
          'applyMac',
          { type: 'answer', params: ({ context }) => ({ messages: macSetLines(context.mac) }) },
        ],
      },
      {
        actions: { type: 'answer', params: ({ context }) => ({ messages: macLines(context.mac) }) },
      },
    ],
    'chip.setMultimedia': { actions: ['remember', 'confirm'] },
    'chip.setTime': { actions: ['remember', 'confirm'] },
    'chip.getTime': { actions: 'tellTime' },
    'chip.setBle': [
      { guard: 'opensBle', target: '.bleOpen', actions: 'confirm' },
      { target: '.bleClosed', actions: 'confirm' },
    ],
    'chip.station': { actions: 'remember' },
    'chip.hotspot': { actions: 'remember' },
    'chip.reset': { target: '.bleClosed', actions: 'remember' },
  },
  initial: 'bleClosed',
  states: { bleClosed: {}, bleOpen: {} },
});
