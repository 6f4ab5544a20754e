import { and, assertEvent, assign, enqueueActions, not, setup } from 'xstate';

import { onEach } from '../../machines/car/display/facts.js';
import type { Received } from '../../machines/ibus/events.js';
import type { AskChanger, RadioShows, SimSource } from './events.js';
import type { CarModel } from './models.js';
import { KEY_EVENTS, type KeyEvent, keyIn, type RadioKey } from './radio-keys.js';
import * as frames from './radio-output-frames.js';

/** A tone page, and a title written from the background, go away after this long. */
const RADIO_TIMEOUT_MS = 8_000;
const MID_RADIO_PAGE = 0xb2;

interface Context {
  display: CarModel['display'];
  source: SimSource;
  text: string;
}

type Output =
  'title' | 'labels' | 'hide' | 'giveUp' | 'switchOn' | 'switchOff' | 'openTone' | 'closeTone';

function framesFor(output: Output, { display, source, text }: Context): frames.RadioOutput[] {
  if (output === 'title') return [frames.title(display, source, text)];
  if (output === 'labels') return frames.labels(display, source);
  return output === 'giveUp' ? [frames.GIVE_UP_SCREEN] : frames[output](display);
}

const write = (...outputs: Output[]) => ({ type: 'write', params: outputs }) as const;
const pressed = (...keys: RadioKey[]) => ({ type: 'isKey', params: keys }) as const;

/** What the radio puts on the car's display, and how it shares a monitor with the navigation. */
export const simRadioOutputMachine = setup({
  types: {
    input: {} as Pick<Context, 'display'>,
    context: {} as Context,
    events: {} as RadioShows | AskChanger | KeyEvent | Received<'screenRequest' | 'midMode'>,
    emitted: {} as frames.RadioOutput,
  },
  actions: {
    note: assign(({ context, event }) => {
      assertEvent(event, 'sim.radioShows');
      return { source: event.source ?? context.source, text: event.text };
    }),
    write: enqueueActions(({ context, enqueue }, outputs: Output[]) => {
      for (const frame of outputs.flatMap((output) => framesFor(output, context)))
        enqueue.emit(frame);
    }),
  },
  guards: {
    isOn: ({ event }) => {
      assertEvent(event, 'sim.radioShows');
      return event.source !== null;
    },
    isOtherSource: ({ context, event }) => {
      assertEvent(event, 'sim.radioShows');
      return event.source !== null && event.source !== context.source;
    },
    isSentBack: ({ event }) => {
      assertEvent(event, 'ibus.screenRequest');
      return event.flags.includes('background');
    },
    isKey: ({ event }, keys: RadioKey[]) => {
      assertEvent(event, [...KEY_EVENTS]);
      return keys.some((key) => key === keyIn(event));
    },
    isPoll: ({ event }) => {
      assertEvent(event, 'sim.askChanger');
      return event.request === 'status';
    },
    isRadioPage: ({ event }) => {
      assertEvent(event, 'ibus.midMode');
      return event.page === MID_RADIO_PAGE;
    },
  },
  delays: { timeout: RADIO_TIMEOUT_MS },
}).createMachine({
  id: 'simRadioOutput',
  context: ({ input }) => ({ ...input, source: 'tuner', text: '' }),
  initial: 'off',
  states: {
    off: {
      on: {
        'sim.radioShows': {
          guard: 'isOn',
          target: 'on',
          actions: ['note', write('switchOn', 'labels', 'title')],
        },
        'ibus.screenRequest': { actions: write('giveUp') },
      },
    },
    on: {
      type: 'parallel',
      on: { 'sim.radioShows': { guard: not('isOn'), target: 'off', actions: write('switchOff') } },
      states: {
        place: {
          initial: 'foreground',
          on: {
            'ibus.screenRequest': {
              guard: 'isSentBack',
              target: '.background',
              actions: write('giveUp'),
            },
          },
          states: {
            foreground: {
              on: onEach(KEY_EVENTS, {
                guard: pressed('display'),
                target: 'background',
                actions: write('hide'),
              }),
            },
            background: {
              initial: 'hidden',
              on: {
                ...onEach(KEY_EVENTS, [
                  { guard: pressed('display'), target: 'foreground', actions: write('title') },
                  { guard: pressed('mode'), target: 'foreground' },
                ]),
                'ibus.screenRequest': {
                  guard: not('isSentBack'),
                  target: 'foreground',
                  actions: write('title'),
                },
                'sim.radioShows': { guard: 'isOn', target: '.showing' },
              },
              states: {
                hidden: {},
                showing: { after: { timeout: { target: 'hidden', actions: write('hide') } } },
              },
            },
          },
        },
        page: {
          initial: 'source',
          on: {
            'sim.radioShows': {
              guard: 'isOtherSource',
              target: '.source',
              actions: ['note', write('labels', 'title')],
            },
            ...onEach(KEY_EVENTS, {
              guard: pressed('tone'),
              target: '.tone',
              actions: write('openTone'),
            }),
          },
          states: {
            source: {
              on: {
                'sim.radioShows': {
                  guard: and(['isOn', not('isOtherSource')]),
                  actions: ['note', write('labels', 'title')],
                },
                'ibus.midMode': [
                  { guard: 'isRadioPage', actions: write('labels', 'title') },
                  { actions: write('title') },
                ],
              },
            },
            tone: {
              on: {
                'sim.askChanger': {
                  guard: not('isPoll'),
                  target: 'source',
                  actions: write('closeTone', 'labels'),
                },
              },
              after: {
                timeout: { target: 'source', actions: write('closeTone', 'labels', 'title') },
              },
            },
          },
        },
      },
    },
  },
});
