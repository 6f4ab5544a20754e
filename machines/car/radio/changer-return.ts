import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { Received } from '../../ibus/events.js';
import { type Notice, notice, type Save, type Stored } from '../../kernel/events.js';
import type { Displays, Settings } from '../display/events.js';
import { onEach } from '../display/facts.js';
import type { Changer, Ignition, SourceSwitched, SwitchSource } from './events.js';
import { hasModeKey, SWITCH_LIMIT_MS } from './mode-key.js';

/** A radio that finds its changer in time resumes it within this long. */
const RESUME_MS = 3_000;
/** Later than this, a change of source would startle. */
const RETURN_LIMIT_MS = 60_000;
/** A radio may stop the changer just before the cluster reports the key. */
const KEY_OUT_MS = 3_000;

const TOUCHES = [
  'ibus.monitorButton',
  'ibus.wideMonitorButton',
  'ibus.monitorKnob',
  'ibus.menuButton',
  'ibus.midMode',
  'ibus.wheelButton',
  'ibus.volume',
  'ibus.tvSound',
] as const;
const FACTS = [
  'car.ignition',
  'car.changer',
  'car.displays',
  'car.settings',
  'store.changed',
] as const;

interface Sections {
  radio: { on_changer: boolean };
}

interface Context {
  enabled: boolean;
  wasOnChanger: boolean;
  keyIsIn: boolean;
  selected: boolean;
  hasModeKey: boolean;
  radioHasAsked: boolean;
  touched: boolean;
}

type Fact = Ignition | Changer | Displays | Settings | Stored<Sections>;
type Touch = Extract<Received, { type: (typeof TOUCHES)[number] }>;

function changeIn(fact: Fact): Partial<Context> {
  switch (fact.type) {
    case 'car.ignition':
      return { keyIsIn: fact.position !== 'off' };
    case 'car.changer':
      return { selected: fact.selected };
    case 'car.displays':
      return { hasModeKey: hasModeKey(fact.kind) };
    case 'car.settings':
      return { enabled: fact.settings.return_to_changer };
    case 'store.changed':
      return { wasOnChanger: fact.state.radio?.on_changer ?? false };
  }
}

/** Modules send some of these frames by themselves at wake-up. */
function isByDriver(touch: Touch): boolean {
  if (touch.type === 'ibus.midMode') return touch.key !== 0;
  if (touch.type === 'ibus.tvSound') return touch.on;
  return touch.src !== Address.RAD;
}

/**
 * A radio that hears no changer at key-on falls back to its tuner, long before a Pi has booted.
 * This remembers the source from drive to drive, and brings the radio back once.
 */
export const changerReturnMachine = setup({
  types: {
    context: {} as Context,
    events: {} as Fact | Touch | Received<'ping' | 'changerRequest'> | SourceSwitched,
    emitted: {} as SwitchSource | Save<Sections> | Notice,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, [...FACTS]);
      return changeIn(event);
    }),
    noteQuestion: assign({ radioHasAsked: true }),
    noteTouch: assign({ touched: true }),
    forgetDrive: assign({ radioHasAsked: false, touched: false }),
    remember: enqueueActions(({ context, enqueue }, on_changer: boolean) => {
      if (on_changer === context.wasOnChanger) return;
      enqueue.assign({ wasOnChanger: on_changer });
      enqueue.emit({ type: 'store.save', changes: { radio: { on_changer } } });
    }),
    switchTo: emit((_, to: SwitchSource['to']) => ({ type: 'radio.switchSource' as const, to })),
    tell: emit(
      notice('info', 'The last drive ended on the changer, so MODE is pressed to return to it'),
    ),
  },
  guards: {
    keyIsIn: ({ context }) => context.keyIsIn,
    isSelected: ({ context }) => context.selected,
    mayReturn: ({ context }) => context.enabled && context.wasOnChanger && !context.touched,
    isReady: ({ context }) => context.hasModeKey && context.radioHasAsked,
    isByDriver: ({ event }) => {
      assertEvent(event, [...TOUCHES]);
      return isByDriver(event);
    },
    isForChanger: ({ event }) => {
      assertEvent(event, ['ibus.ping', 'ibus.changerRequest']);
      return event.dst === Address.CDC;
    },
  },
  delays: {
    resume: RESUME_MS,
    returnLimit: RETURN_LIMIT_MS,
    switchLimit: SWITCH_LIMIT_MS,
    keyOut: KEY_OUT_MS,
  },
}).createMachine({
  id: 'changerReturn',
  context: {
    enabled: true,
    wasOnChanger: false,
    keyIsIn: false,
    selected: false,
    hasModeKey: false,
    radioHasAsked: false,
    touched: false,
  },
  initial: 'parked',
  on: {
    ...onEach(FACTS, { actions: 'note' }),
    ...onEach(TOUCHES, { guard: 'isByDriver', actions: 'noteTouch' }),
    ...onEach(['ibus.ping', 'ibus.changerRequest'], {
      guard: 'isForChanger',
      actions: 'noteQuestion',
    }),
  },
  states: {
    parked: { entry: 'forgetDrive', always: { guard: 'keyIsIn', target: 'driving' } },
    driving: {
      initial: 'starting',
      always: { guard: not('keyIsIn'), target: 'parked' },
      states: {
        starting: {
          initial: 'waiting',
          always: [
            { guard: 'isSelected', target: 'onChanger' },
            { guard: not('mayReturn'), target: 'elsewhere' },
          ],
          after: { returnLimit: 'elsewhere' },
          states: {
            waiting: { always: { guard: and(['isReady', 'mayReturn']), target: 'found' } },
            found: { after: { resume: '#changerReturn.driving.returning' } },
          },
        },
        returning: {
          entry: ['tell', { type: 'switchTo', params: 'changer' }],
          always: [
            { guard: 'isSelected', target: 'onChanger' },
            {
              guard: not('mayReturn'),
              target: 'elsewhere',
              actions: { type: 'switchTo', params: 'stay' },
            },
          ],
          on: { 'radio.sourceSwitched': 'elsewhere' },
          after: { switchLimit: 'elsewhere' },
        },
        onChanger: {
          entry: { type: 'remember', params: true },
          always: { guard: not('isSelected'), target: 'leaving' },
        },
        leaving: {
          always: { guard: 'isSelected', target: 'onChanger' },
          after: { keyOut: 'elsewhere' },
        },
        elsewhere: {
          entry: { type: 'remember', params: false },
          always: { guard: 'isSelected', target: 'onChanger' },
        },
      },
    },
  },
});
