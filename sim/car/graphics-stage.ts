import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import { writeText } from '../../protocols/ibus/fields.js';
import type { MonitorButton } from '../../protocols/ibus/messages/monitor.js';
import { isPowered, type OpenPage, type SimIgnition } from './events.js';
import { type Generation, GRAPHICS_MODELS } from './graphics-models.js';
import {
  BLANK_SCREEN,
  drawsBody,
  isDraw,
  type RadioScreen,
  STATIC_LINES,
  written,
} from './graphics-text.js';

const BOOT_MS = 2_000;
const ACKNOWLEDGE_AFTER_MS = 60;
const LAST_ROW = 7;
/** A late unit first sends the radio back, and gives it the front after this long. */
const START_UP_MS = 300;

export interface GraphicsContext {
  generation: Generation;
  screen: RadioScreen;
  cursor: number;
  caller: string;
}

type Text = Received<'titleText' | 'menuText' | 'fieldText'>;
type InputEvent =
  | SimIgnition
  | OpenPage
  | Text
  | Received<'ping' | 'diagnosticRequest' | 'monitorButton' | 'monitorKnob' | 'screenRelease'>;

const toRadio = { src: Address.GT, dst: Address.RAD };
const TEXTS = ['ibus.titleText', 'ibus.menuText', 'ibus.fieldText'] as const;

function radioTextIn(event: InputEvent): Text | undefined {
  assertEvent(event, [...TEXTS]);
  return event.src === Address.RAD && event.dst === Address.GT ? event : undefined;
}

function pong(src: number, justStarted: boolean, variant: number): Send {
  const own = src === Address.VM ? { dst: Address.LOC, variant: 0 } : { dst: Address.GLO, variant };
  return sendMessage({ type: 'pong', src, justStarted, ...own });
}

const placeRadio = (params: 'foreground' | 'background') =>
  ({ type: 'placeRadio', params }) as const;
const pressed = (...buttons: MonitorButton[]) => ({ type: 'isPressed', params: buttons }) as const;
const opens = (page: OpenPage['page']) => ({ type: 'opens', params: page }) as const;

/** The navigation computer's graphics stage, with the video module where one is fitted. */
export const simGraphicsMachine = setup({
  types: {
    input: {} as Pick<GraphicsContext, 'generation'>,
    context: {} as GraphicsContext,
    events: {} as InputEvent,
    emitted: {} as Send,
  },
  actions: {
    announce: enqueueActions(({ context, enqueue }) => {
      const { companions, variant, hasNewUi } = GRAPHICS_MODELS[context.generation];
      for (const src of [Address.GT, ...companions]) enqueue.emit(pong(src, true, variant));
      enqueue.emit(sendMessage({ type: 'tvSound', ...toRadio, on: false }));
      if (hasNewUi)
        enqueue.emit(
          sendMessage({ type: 'screenRequest', ...toRadio, flags: ['newUi', 'background'] }),
        );
    }),
    pong: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'ibus.ping');
      const { companions, variant } = GRAPHICS_MODELS[context.generation];
      if ([Address.GT, ...companions].includes(event.dst))
        enqueue.emit(pong(event.dst, false, variant));
    }),
    identify: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'ibus.diagnosticRequest');
      if (event.dst !== Address.GT) return;
      const { identity, system = '' } = GRAPHICS_MODELS[context.generation];
      const reply =
        event.job === 'identify' ? identity.join('') : event.job === 'readSystem' ? system : '';
      const route = { src: Address.GT, dst: Address.DIA };
      const result = reply ? 'accepted' : 'rejected';
      enqueue.emit(
        sendMessage({ type: 'diagnosticReply', ...route, result, data: writeText(reply) }),
      );
    }),
    write: assign(({ context, event }) => {
      assertEvent(event, [...TEXTS]);
      const screen = written(context.screen, event);
      return { screen, cursor: screen.layout === context.screen.layout ? context.cursor : 0 };
    }),
    showCaller: assign(({ event }) => {
      assertEvent(event, 'ibus.titleText');
      return { caller: event.text };
    }),
    acknowledge: emit(sendMessage({ type: 'textAcknowledged', ...toRadio, data: [0, 0] })),
    moveCursor: assign(({ context, event }) => {
      assertEvent(event, 'ibus.monitorKnob');
      const wanted = context.cursor + (event.clockwise ? event.steps : -event.steps);
      return { cursor: Math.min(Math.max(wanted, 0), LAST_ROW) };
    }),
    chooseRow: enqueueActions(({ context: { screen, cursor }, event, enqueue }) => {
      assertEvent(event, 'ibus.monitorButton');
      if (screen.layout === null || screen.layout === STATIC_LINES) return;
      const row = { layout: screen.layout, function: 0, key: cursor, action: event.action };
      enqueue.emit(sendMessage({ type: 'menuButton', ...toRadio, ...row }));
    }),
    placeRadio: emit(({ context }, place: 'foreground' | 'background') => {
      const { hasNewUi } = GRAPHICS_MODELS[context.generation];
      const flags = {
        foreground: [],
        background: hasNewUi
          ? (['background', 'newUi', 'newUiBackground'] as const)
          : (['background'] as const),
      }[place];
      return sendMessage({ type: 'screenRequest', ...toRadio, flags });
    }),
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
    isRadioText: ({ event }) => radioTextIn(event) !== undefined,
    isCaller: ({ event }) => {
      assertEvent(event, 'ibus.titleText');
      return event.dst === Address.ANZV && event.layout === 0x80;
    },
    isLostDraw: ({ context, event }) => {
      assertEvent(event, 'ibus.fieldText');
      return (
        !!GRAPHICS_MODELS[context.generation].losesEarlyDraws &&
        !!radioTextIn(event) &&
        isDraw(event)
      );
    },
    isDraw: ({ event }) => {
      assertEvent(event, 'ibus.fieldText');
      return !!radioTextIn(event) && isDraw(event);
    },
    drawsBody: ({ event }) => {
      assertEvent(event, ['ibus.menuText', 'ibus.fieldText']);
      return !!radioTextIn(event) && drawsBody(event);
    },
    isKnob: ({ event }) => {
      assertEvent(event, 'ibus.monitorButton');
      return event.button === 'knob';
    },
    hidesRadio: ({ event }) => {
      assertEvent(event, 'ibus.screenRelease');
      return event.flags.some((flag) => flag === 'gaveUp' || flag === 'headerHidden');
    },
    isPressed: ({ event }, buttons: MonitorButton[]) => {
      assertEvent(event, 'ibus.monitorButton');
      return event.action === 'press' && buttons.includes(event.button);
    },
    opens: ({ event }, page: OpenPage['page']) => {
      assertEvent(event, 'sim.openPage');
      return event.page === page;
    },
  },
  delays: { boot: BOOT_MS, acknowledge: ACKNOWLEDGE_AFTER_MS, startUp: START_UP_MS },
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
              { guard: 'isRadioText', target: '.busy', actions: 'write' },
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
              on: { 'ibus.fieldText': { guard: 'isLostDraw' } },
              after: { acknowledge: { target: 'ready', actions: 'acknowledge' } },
            },
          },
        },
        page: {
          initial: 'audio',
          after: { startUp: { target: '.audio', actions: placeRadio('foreground') } },
          on: {
            'ibus.monitorButton': [
              { guard: pressed('menu'), target: '.mainMenu', actions: placeRadio('background') },
              { guard: pressed('telephone'), target: '.telephone' },
              {
                description: 'The radio takes the front by itself, and no frame says so.',
                guard: pressed('mode', 'display'),
                target: '.audio',
              },
            ],
            'sim.openPage': [
              { guard: opens('map'), target: '.map', actions: placeRadio('background') },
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
                'ibus.screenRelease': { guard: 'hidesRadio', target: 'mainMenu' },
                'ibus.monitorKnob': { actions: 'moveCursor' },
                'ibus.monitorButton': { guard: 'isKnob', actions: 'chooseRow' },
              },
            },
            mainMenu: {},
            map: {},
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
