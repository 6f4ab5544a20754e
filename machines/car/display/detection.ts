import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { subjectOfLayout, subjectOfTitle } from '../../../protocols/ibus/radio-text.js';
import { type Received, type Send, sendMessage, type Traffic } from '../../ibus/events.js';
import { type Notice, notice } from '../../kernel/events.js';
import type { Ignition } from '../radio/events.js';
import type { VehicleFact } from '../vehicle/events.js';
import type { DisplayKind, Displays, MonitorLayout } from './events.js';
import { isSame } from './facts.js';
import { isMonochrome, layoutIn } from './graphics-identity.js';

/** With no display heard by now, there is only the radio's own. */
const SEARCH_MS = 30_000;
export const MAX_QUESTIONS = 15;
const { GT, BMBT, NAV, MID, IRIS } = Address;
const PONG = 0x02;
const SOUGHT: number[] = [GT, BMBT, NAV, MID, IRIS];
/** The bridge borrows a display's address to talk to these, so a late echo could pass for one. */
const ASKED_AS_A_DISPLAY: number[] = [Address.IKE, Address.GM, Address.LCM];

export interface DetectionInput {
  kind: DisplayKind | 'auto';
  layout: MonitorLayout | 'auto';
}

export interface DetectionContext {
  configured: DetectionInput;
  heard: number[];
  /** InputEvent once, long after the search. Noise now and then passes for a frame. */
  suspected: number[];
  /** Where the radio has written its changer title, and whether in the layout of an old radio. */
  titles: { onMid: boolean; onGraphics: boolean; inOldLayout: boolean };
  layout: MonitorLayout;
  monochrome: boolean;
  searched: boolean;
  questions: number;
  reported: Displays | null;
}

type InputEvent =
  | Traffic
  | Ignition
  | Received<'pong' | 'diagnosticReply' | 'titleText'>
  | Extract<VehicleFact, { type: 'vehicle.coding' }>;

const hasGraphics = ({ heard }: DetectionContext): boolean =>
  heard.includes(GT) || heard.includes(BMBT);

/** A module's own frames come first: a radio may also write to displays that are not there. */
function kindIn(context: DetectionContext): DisplayKind {
  const { configured, heard, titles } = context;
  if (configured.kind !== 'auto') return configured.kind;
  const radioUsesMid = heard.includes(MID) && titles.onMid && !titles.onGraphics;
  if (hasGraphics(context) && !radioUsesMid) return context.monochrome ? 'mir' : 'monitor';
  if (heard.includes(MID)) return 'mid';
  if (heard.includes(IRIS)) return 'iris';
  // An old MIR takes titles at the graphics stage's address, and answers nothing.
  return context.searched && titles.inOldLayout ? 'mir' : 'radio';
}

function displaysIn(context: DetectionContext): Displays {
  const { configured, heard, searched } = context;
  const kind = kindIn(context);
  const layout = configured.layout === 'auto' ? context.layout : configured.layout;
  return {
    type: 'car.displays',
    kind,
    layout,
    videoModuleOnly: kind === 'monitor' && layout === 'old' && !heard.includes(NAV),
    detected: searched || kind !== 'radio' || configured.kind !== 'auto',
  };
}

function senderOf(event: InputEvent): number {
  assertEvent(event, 'ibus.traffic');
  const [src = -1, , dst = -1] = event.kind === 'received' ? event.frame : [];
  return ASKED_AS_A_DISPLAY.includes(dst) ? -1 : src;
}

function replyIn(event: InputEvent): readonly number[] {
  assertEvent(event, 'ibus.diagnosticReply');
  return event.src === GT ? event.data : [];
}

/** Finds out which display is fitted, and goes on listening for modules that wake late. */
export const detectionMachine = setup({
  types: {
    input: {} as DetectionInput,
    context: {} as DetectionContext,
    events: {} as InputEvent,
    emitted: {} as Displays | Send | Notice,
  },
  actions: {
    pingDisplays: enqueueActions(({ context, enqueue }) => {
      for (const dst of [GT, NAV, MID, IRIS].filter((module) => !context.heard.includes(module))) {
        enqueue.emit(sendMessage({ type: 'ping', src: Address.RAD, dst }, { priority: 'text' }));
      }
    }),
    pingNavigation: emit(sendMessage({ type: 'ping', src: Address.RAD, dst: NAV })),
    noteSender: assign({ heard: ({ context, event }) => [...context.heard, senderOf(event)] }),
    askSuspect: enqueueActions(({ context, event, enqueue }) => {
      const dst = senderOf(event);
      enqueue.assign({ suspected: [...context.suspected, dst] });
      enqueue.emit(sendMessage({ type: 'ping', src: Address.RAD, dst }));
    }),
    noteTitle: assign(({ context: { titles }, event }) => {
      assertEvent(event, 'ibus.titleText');
      if (event.dst !== GT) return { titles: { ...titles, onMid: true } };
      const inOldLayout = subjectOfLayout(event.layout) === 'changer';
      return { titles: { ...titles, onGraphics: true, inOldLayout } };
    }),
    endSearch: assign({ searched: true }),
    ask: emit((_, job: 'identify' | 'readSystem') =>
      sendMessage({ type: 'diagnosticRequest', src: Address.DIA, dst: GT, job, data: [] }),
    ),
    countQuestion: assign({ questions: ({ context }) => context.questions + 1 }),
    startCounting: assign({ questions: 0 }),
    noteLayout: assign({ layout: ({ event }) => layoutIn(replyIn(event)) ?? 'old' }),
    noteSystem: assign({ monochrome: ({ event }) => isMonochrome(replyIn(event)) }),
    report: enqueueActions(({ context, enqueue }) => {
      const displays = displaysIn(context);
      const layout = displays.kind === 'monitor' ? `, ${displays.layout} layout` : '';
      enqueue.assign({ reported: displays });
      enqueue.emit(displays);
      enqueue.emit(notice('debug', `The display is taken to be: ${displays.kind}${layout}`));
    }),
  },
  guards: {
    isOn: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return event.position !== 'off';
    },
    isNewModule: ({ context, event }) =>
      SOUGHT.includes(senderOf(event)) && !context.heard.includes(senderOf(event)),
    isDoubtful: ({ context, event }) => {
      assertEvent(event, 'ibus.traffic');
      return (
        context.searched && event.frame[3] !== PONG && !context.suspected.includes(senderOf(event))
      );
    },
    isChangerTitle: ({ event }) => {
      assertEvent(event, 'ibus.titleText');
      return (
        event.src === Address.RAD &&
        (event.dst === GT || event.dst === MID) &&
        subjectOfTitle(event) === 'changer'
      );
    },
    isNews: ({ context }) => !isSame(context.reported, displaysIn(context)),
    hasGraphics: ({ context }) => hasGraphics(context),
    isFromGraphics: ({ event }) => {
      assertEvent(event, ['ibus.pong', 'ibus.diagnosticReply']);
      return event.src === GT;
    },
    isIdentity: ({ event }) => layoutIn(replyIn(event)) !== undefined,
    mayAskAgain: ({ context }) => context.questions < MAX_QUESTIONS,
  },
  delays: { search: SEARCH_MS, answer: 2_000 },
}).createMachine({
  id: 'detection',
  context: ({ input }) => ({
    configured: input,
    heard: [],
    suspected: [],
    titles: { onMid: false, onGraphics: false, inOldLayout: false },
    layout: 'old',
    monochrome: false,
    searched: false,
    questions: 0,
    reported: null,
  }),
  type: 'parallel',
  always: { guard: 'isNews', actions: 'report' },
  on: {
    'ibus.traffic': [
      { guard: and(['isNewModule', 'isDoubtful']), actions: 'askSuspect' },
      { guard: 'isNewModule', actions: 'noteSender' },
    ],
    'ibus.titleText': { guard: 'isChangerTitle', actions: 'noteTitle' },
    'vehicle.coding': {
      description: 'A whole car answers, and not a radio on a bench.',
      actions: 'endSearch',
    },
  },
  states: {
    search: {
      initial: 'parked',
      states: {
        parked: { on: { 'car.ignition': { guard: 'isOn', target: 'listening' } } },
        listening: {
          entry: 'pingDisplays',
          on: { 'car.ignition': { guard: not('isOn'), target: 'parked' } },
          after: { search: { actions: ['pingDisplays', 'endSearch'] } },
        },
      },
    },
    graphics: {
      initial: 'unheard',
      states: {
        unheard: {
          always: { guard: 'hasGraphics', target: 'identifying', actions: 'pingNavigation' },
        },
        identifying: {
          description: 'A graphics stage boots slowly, so it is asked until it answers.',
          entry: [{ type: 'ask', params: 'identify' }, 'countQuestion'],
          on: {
            'ibus.diagnosticReply': {
              guard: 'isIdentity',
              target: 'readingSystem',
              actions: 'noteLayout',
            },
          },
          after: {
            answer: [
              { guard: 'mayAskAgain', target: 'identifying', reenter: true },
              { target: 'silent' },
            ],
          },
        },
        silent: {
          entry: 'startCounting',
          on: {
            'car.ignition': { guard: 'isOn', target: 'identifying' },
            'ibus.pong': { guard: 'isFromGraphics', target: 'identifying' },
          },
        },
        readingSystem: {
          description: 'An old colour unit refuses this, or says nothing. An old MIR answers.',
          entry: { type: 'ask', params: 'readSystem' },
          on: {
            'ibus.diagnosticReply': {
              guard: and(['isFromGraphics', not('isIdentity')]),
              target: 'identified',
              actions: 'noteSystem',
            },
          },
          after: { answer: 'identified' },
        },
        identified: {},
      },
    },
  },
});
