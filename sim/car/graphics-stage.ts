import { assign, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import { writeText } from '../../protocols/ibus/fields.js';
import type { MonitorButton } from '../../protocols/ibus/messages/monitor.js';
import { isPowered, type OpenPage, type SimIgnition } from './events.js';
import {
  BLANK_SCREEN,
  drawsBody,
  isDraw,
  type RadioScreen,
  STATIC_LINES,
  written,
} from './graphics-text.js';

export const BOOT_MS = 2_000;
const ACKNOWLEDGE_AFTER_MS = 60;
const LAST_ROW = 7;
/** Part number, hardware, coding, diagnostic index, bus, week, year, supplier, software. */
const IDENTITIES = {
  mk2: ['8375128', '01', '01', '03', '06', '2099', '0000000000', '22'].join(''),
  mk4: ['6942908', '10', '01', '06', '11', '3105', '0000000000', '00'].join(''),
};

export interface GraphicsContext {
  generation: keyof typeof IDENTITIES;
  screen: RadioScreen;
  cursor: number;
  caller: string;
}

type Text = Received<'titleText' | 'menuText' | 'fieldText'>;
type Heard =
  | SimIgnition
  | OpenPage
  | Text
  | Received<'ping' | 'diagnosticRequest' | 'monitorButton' | 'monitorKnob'>;

const toRadio = { src: Address.GT, dst: Address.RAD };
const isRadioText = (event: Heard): event is Text =>
  'text' in event && event.src === Address.RAD && event.dst === Address.GT;
const pressed = (...buttons: MonitorButton[]) => ({ type: 'isPressed', params: buttons }) as const;
const opens = (page: OpenPage['page']) => ({ type: 'opens', params: page }) as const;

/** The navigation computer's graphics stage, with the video module where one is fitted. */
export const simGraphicsMachine = setup({
  types: {
    input: {} as Pick<GraphicsContext, 'generation'>,
    context: {} as GraphicsContext,
    events: {} as Heard,
    emitted: {} as Send,
  },
  actions: {
    announce: enqueueActions(({ context, enqueue }) => {
      const senders = [
        Address.GT,
        Address.NAV,
        ...(context.generation === 'mk2' ? [Address.VM] : []),
      ];
      for (const src of senders) {
        enqueue.emit(
          sendMessage({ type: 'pong', src, dst: Address.LOC, justStarted: true, variant: 0 }),
        );
      }
    }),
    pong: enqueueActions(({ event, enqueue }) => {
      if (event.type !== 'ibus.ping' || (event.dst !== Address.GT && event.dst !== Address.NAV))
        return;
      const route = { src: event.dst, dst: event.src };
      enqueue.emit(sendMessage({ type: 'pong', ...route, justStarted: false, variant: 0 }));
    }),
    identify: enqueueActions(({ context: { generation }, event, enqueue }) => {
      if (event.type !== 'ibus.diagnosticRequest' || event.dst !== Address.GT) return;
      const system = generation === 'mk4' && event.job === 'readSystem' ? 'BMWC01S\0\0' : '';
      const reply = event.job === 'identify' ? IDENTITIES[generation] : system;
      const route = { src: Address.GT, dst: Address.DIA };
      const result = reply ? 'accepted' : 'rejected';
      enqueue.emit(
        sendMessage({ type: 'diagnosticReply', ...route, result, data: writeText(reply) }),
      );
    }),
    write: assign(({ context, event }) => {
      const screen = isRadioText(event) ? written(context.screen, event) : context.screen;
      return { screen, cursor: screen.layout === context.screen.layout ? context.cursor : 0 };
    }),
    showCaller: assign(({ event }) => ('text' in event ? { caller: event.text } : {})),
    acknowledge: emit(sendMessage({ type: 'textAcknowledged', ...toRadio, data: [0, 0] })),
    moveCursor: assign(({ context, event }) => {
      if (event.type !== 'ibus.monitorKnob') return {};
      const wanted = context.cursor + (event.clockwise ? event.steps : -event.steps);
      return { cursor: Math.min(Math.max(wanted, 0), LAST_ROW) };
    }),
    chooseRow: enqueueActions(({ context: { screen, cursor }, event, enqueue }) => {
      if (!('action' in event) || screen.layout === null || screen.layout === STATIC_LINES) return;
      const row = { layout: screen.layout, function: 0, key: cursor, action: event.action };
      enqueue.emit(sendMessage({ type: 'menuButton', ...toRadio, ...row }));
    }),
    placeRadio: emit((_, place: 'foreground' | 'background') =>
      sendMessage({
        type: 'screenRequest',
        ...toRadio,
        flags: place === 'background' ? [place] : [],
      }),
    ),
    openTelephone: emit(
      sendMessage({ type: 'menuOpened', src: Address.GT, dst: Address.LOC, key: 0x02, page: 0x0c }),
    ),
    switchTv: enqueueActions(({ enqueue }, on: boolean) => {
      const picture = {
        src: Address.VM,
        dst: Address.BMBT,
        source: on ? 'tv' : 'graphics',
      } as const;
      enqueue.emit(sendMessage({ type: 'tvSound', ...toRadio, on }));
      enqueue.emit(sendMessage({ type: 'monitorControl', ...picture, on: true }));
    }),
    blank: assign({ screen: BLANK_SCREEN, cursor: 0, caller: '' }),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    isRadioText: ({ event }) => isRadioText(event),
    isCaller: ({ event }) =>
      event.type === 'ibus.titleText' && event.dst === Address.ANZV && event.layout === 0x80,
    isLostDraw: ({ context, event }) =>
      context.generation === 'mk2' && isRadioText(event) && isDraw(event),
    isDraw: ({ event }) => isRadioText(event) && isDraw(event),
    drawsBody: ({ event }) => isRadioText(event) && drawsBody(event),
    isKnob: ({ event }) => 'button' in event && event.button === 'knob',
    isPressed: ({ event }, buttons: MonitorButton[]) =>
      'button' in event && event.action === 'press' && buttons.includes(event.button),
    opens: ({ event }, page: OpenPage['page']) => 'page' in event && event.page === page,
  },
  delays: { boot: BOOT_MS, acknowledge: ACKNOWLEDGE_AFTER_MS },
}).createMachine({
  id: 'simGraphics',
  context: ({ input }) => ({ ...input, screen: BLANK_SCREEN, cursor: 0, caller: '' }),
  initial: 'off',
  on: { 'sim.ignition': { guard: not('isPowered'), target: '.off' } },
  states: {
    off: { entry: 'blank', on: { 'sim.ignition': { guard: 'isPowered', target: 'booting' } } },
    booting: { after: { boot: 'running' } },
    running: {
      type: 'parallel',
      entry: 'announce',
      on: { 'ibus.ping': { actions: 'pong' }, 'ibus.diagnosticRequest': { actions: 'identify' } },
      states: {
        text: {
          initial: 'ready',
          on: {
            'ibus.titleText': [
              { guard: 'isCaller', actions: 'showCaller' },
              { guard: 'isRadioText', actions: 'write' },
            ],
            'ibus.menuText': { guard: 'isRadioText', target: '.busy', actions: 'write' },
            'ibus.fieldText': [
              { guard: 'isDraw', actions: 'write' },
              { guard: 'isRadioText', target: '.busy', actions: 'write' },
            ],
          },
          states: {
            ready: {},
            busy: {
              description: 'In a video module, a draw that does not wait for the answer is lost.',
              on: { 'ibus.fieldText': { guard: 'isLostDraw' } },
              after: { acknowledge: { target: 'ready', actions: 'acknowledge' } },
            },
          },
        },
        page: {
          initial: 'audio',
          on: {
            'ibus.monitorButton': [
              { guard: pressed('menu'), target: '.mainMenu' },
              { guard: pressed('telephone'), target: '.telephone' },
              {
                guard: pressed('mode', 'display'),
                target: '.audio',
                actions: { type: 'placeRadio', params: 'foreground' },
              },
            ],
            'sim.openPage': [
              { guard: opens('map'), target: '.map' },
              { guard: opens('telephone'), target: '.telephone' },
              { target: '.tv' },
            ],
            'ibus.menuText': { guard: 'drawsBody', target: '.audio' },
            'ibus.fieldText': { guard: 'drawsBody', target: '.audio' },
          },
          states: {
            audio: {
              description: 'Whoever draws a list takes the screen, even from the map or TV.',
              on: {
                'ibus.monitorKnob': { actions: 'moveCursor' },
                'ibus.monitorButton': { guard: 'isKnob', actions: 'chooseRow' },
              },
            },
            mainMenu: { entry: { type: 'placeRadio', params: 'background' } },
            map: { entry: { type: 'placeRadio', params: 'background' } },
            telephone: { entry: 'openTelephone' },
            tv: {
              entry: { type: 'switchTv', params: true },
              exit: { type: 'switchTv', params: false },
            },
          },
        },
      },
    },
  },
});
