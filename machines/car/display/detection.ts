import { and, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type Received, type Send, sendMessage, type Traffic } from '../../ibus/events.js';
import { type Notice, notice } from '../../kernel/events.js';
import type { Ignition } from '../radio/events.js';
import type { VehicleFact } from '../vehicle/events.js';
import type { DisplayKind, Displays, MonitorLayout } from './events.js';
import { isSame } from './facts.js';
import { isMonochrome, layoutIn } from './graphics-identity.js';

/** With no display heard by now, there is only the radio's own. */
export const SEARCH_MS = 30_000;
export const MAX_QUESTIONS = 15;
const { GT, BMBT, NAV, MID, IRIS } = Address;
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
  layout: MonitorLayout;
  monochrome: boolean;
  searched: boolean;
  questions: number;
  reported: Displays | null;
}

type Heard =
  | Traffic
  | Ignition
  | Received<'pong' | 'diagnosticReply'>
  | Extract<VehicleFact, { type: 'vehicle.coding' }>;

const hasGraphics = ({ heard }: DetectionContext): boolean =>
  heard.includes(GT) || heard.includes(BMBT);

/** Only a module's own frames count: the radio writes to displays that are not there. */
function kindIn(context: DetectionContext): DisplayKind {
  if (context.configured.kind !== 'auto') return context.configured.kind;
  if (hasGraphics(context)) return context.monochrome ? 'mir' : 'monitor';
  if (context.heard.includes(MID)) return 'mid';
  return context.heard.includes(IRIS) ? 'iris' : 'radio';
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

function senderOf(event: Heard): number {
  const [src = -1, , dst = -1] =
    event.type === 'ibus.traffic' && event.kind === 'received' ? event.frame : [];
  return ASKED_AS_A_DISPLAY.includes(dst) ? -1 : src;
}

const replyIn = (event: Heard): readonly number[] | undefined =>
  event.type === 'ibus.diagnosticReply' && event.src === GT ? event.data : undefined;

/** Finds out which display is fitted, and goes on listening for modules that wake late. */
export const detectionMachine = setup({
  types: {
    input: {} as DetectionInput,
    context: {} as DetectionContext,
    events: {} as Heard,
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
    endSearch: assign({ searched: true }),
    ask: emit((_, job: 'identify' | 'readSystem') =>
      sendMessage({ type: 'diagnosticRequest', src: Address.DIA, dst: GT, job, data: [] }),
    ),
    countQuestion: assign({ questions: ({ context }) => context.questions + 1 }),
    startCounting: assign({ questions: 0 }),
    noteLayout: assign({ layout: ({ event }) => layoutIn(replyIn(event) ?? []) ?? 'old' }),
    noteSystem: assign({ monochrome: ({ event }) => isMonochrome(replyIn(event) ?? []) }),
    report: enqueueActions(({ context, enqueue }) => {
      const displays = displaysIn(context);
      const layout = displays.kind === 'monitor' ? `, ${displays.layout} layout` : '';
      enqueue.assign({ reported: displays });
      enqueue.emit(displays);
      enqueue.emit(notice('debug', `The display is taken to be: ${displays.kind}${layout}`));
    }),
  },
  guards: {
    isOn: ({ event }) => event.type === 'car.ignition' && event.position !== 'off',
    isNewModule: ({ context, event }) =>
      SOUGHT.includes(senderOf(event)) && !context.heard.includes(senderOf(event)),
    isNews: ({ context }) => !isSame(context.reported, displaysIn(context)),
    hasGraphics: ({ context }) => hasGraphics(context),
    isFromGraphics: ({ event }) => 'src' in event && event.src === GT,
    isIdentity: ({ event }) => layoutIn(replyIn(event) ?? []) !== undefined,
    isOldIdentity: ({ event }) => layoutIn(replyIn(event) ?? []) === 'old',
    mayAskAgain: ({ context }) => context.questions < MAX_QUESTIONS,
  },
  delays: { search: SEARCH_MS, answer: 2_000 },
}).createMachine({
  id: 'detection',
  context: ({ input }) => ({
    configured: input,
    heard: [],
    layout: 'old',
    monochrome: false,
    searched: false,
    questions: 0,
    reported: null,
  }),
  type: 'parallel',
  always: { guard: 'isNews', actions: 'report' },
  on: {
    'ibus.traffic': { guard: 'isNewModule', actions: 'noteSender' },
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
            'ibus.diagnosticReply': [
              { guard: 'isOldIdentity', target: 'identified' },
              { guard: 'isIdentity', target: 'readingSystem', actions: 'noteLayout' },
            ],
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
