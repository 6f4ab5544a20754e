import { and, assertEvent, assign, emit, enqueueActions, setup, stateIn } from 'xstate';

import { type Notice, notice } from '../../machines/kernel/events.js';
import type { Outcome } from '../../machines/module/events.js';
import {
  announcedLength,
  type Call,
  callTitle,
  isControlCall,
  needsDataPath,
} from '../../protocols/module/calls.js';
import { DATA_PATIENCE_MS } from '../../protocols/module/limits.js';
import { ERROR, OK, reportLines } from '../../protocols/module/reports.js';
import { type Answer, type Chip, type Order, say, type WireCommand } from './events.js';

const BOOT_MS = 200;

type InputEvent = Chip<'command' | 'data' | 'done'> | { type: 'chip.powerCycle' };
type EmittedEvent =
  WireCommand | Order<Call['name']> | Chip<'reset' | 'dataPath' | 'radio.doze'> | Notice;

const callOf = (event: InputEvent): Call | undefined =>
  event.type === 'chip.command' ? event.call : undefined;

/** The simulated module's command loop. It takes one command at a time, and hands it to a part of the chip. */
export const simModuleMachine = setup({
  types: { context: {} as { call: Call }, events: {} as InputEvent, emitted: {} as EmittedEvent },
  actions: {
    listen: emit({ type: 'chip.listen' }),
    noteCall: assign(({ context, event }) => ({ call: callOf(event) ?? context.call })),
    askForData: enqueueActions(({ context, enqueue }) => {
      enqueue.emit(say(reportLines.readyForData));
      enqueue.emit({ type: 'chip.listenForData', length: announcedLength(context.call) });
    }),
    dispatch: emit(({ context: { call }, event }) => {
      const data = event.type === 'chip.data' ? event.data : undefined;
      return { type: `chip.${call.name}`, call, data } as Order<Call['name']>;
    }),
    answer: enqueueActions(({ context: { call }, enqueue }, answer: Answer) => {
      const { refusal, messages = [], after = [], value } = answer;
      if (refusal)
        enqueue.emit(notice('info', `The module refuses ${callTitle(call)}: ${refusal}`));
      if (!isControlCall(call))
        return enqueue.emit(say([...messages, refusal ? ERROR : OK, ...after]));
      const outcome: Outcome = {
        status: refusal ? 'error' : 'ok',
        lines: [],
        value,
        cause: refusal,
      };
      enqueue.emit({ type: 'chip.tell', event: { type: 'module.result', outcome } });
    }),
    resetParts: emit({ type: 'chip.reset' }),
    reportDataPath: emit((_, enabled: boolean) => ({ type: 'chip.dataPath' as const, enabled })),
    doze: emit((_, enabled: boolean) => ({ type: 'chip.radio.doze' as const, enabled })),
    reportWaking: emit({ type: 'chip.tell', event: { type: 'module.woke' } }),
  },
  guards: {
    is: ({ event }, name: Call['name']) => callOf(event)?.name === name,
    isForThisLoop: ({ event }) =>
      /^(?:DATACTL|enterSleep|exitSleep)$/.test(callOf(event)?.name ?? ''),
    isWakingCommand: ({ event }) => callOf(event)?.name !== 'enterSleep',
    needsDataPath: ({ event }) => {
      assertEvent(event, 'chip.command');
      return needsDataPath(event.call);
    },
    hasDataPhase: ({ event }) => {
      assertEvent(event, 'chip.command');
      return announcedLength(event.call) > 0;
    },
    setsDataPath: ({ event }, enabled: boolean) => {
      const call = callOf(event);
      return call?.name === 'DATACTL' && call.enabled === enabled;
    },
  },
  delays: { boot: BOOT_MS, data: DATA_PATIENCE_MS, watchdog: 35_000 },
}).createMachine({
  id: 'simModule',
  context: { call: { name: 'UNKNOWN' } },
  initial: 'running',
  states: {
    booting: { entry: 'resetParts', after: { boot: 'running' } },
    running: {
      on: { 'chip.powerCycle': 'booting' },
      type: 'parallel',
      states: {
        loop: {
          initial: 'listening',
          states: {
            listening: {
              entry: 'listen',
              on: {
                'chip.command': [
                  {
                    guard: { type: 'is', params: 'UNKNOWN' },
                    target: 'listening',
                    reenter: true,
                    actions: [
                      'noteCall',
                      {
                        type: 'answer',
                        params: { refusal: 'its name or its parameters are wrong' },
                      },
                    ],
                  },
                  {
                    guard: and(['needsDataPath', stateIn({ running: { dataPath: 'off' } })]),
                    target: 'listening',
                    reenter: true,
                    actions: [
                      'noteCall',
                      {
                        type: 'answer',
                        params: { refusal: 'the data path is off; send AT+DATACTL=1 first' },
                      },
                    ],
                  },
                  {
                    guard: 'isForThisLoop',
                    target: 'listening',
                    reenter: true,
                    actions: ['noteCall', { type: 'answer', params: {} }],
                  },
                  {
                    guard: { type: 'is', params: 'RST' },
                    target: '#simModule.booting',
                    actions: ['noteCall', { type: 'answer', params: {} }],
                  },
                  { guard: 'hasDataPhase', target: 'receivingData', actions: 'noteCall' },
                  { target: 'executing', actions: 'noteCall' },
                ],
              },
            },
            receivingData: {
              entry: 'askForData',
              on: { 'chip.data': 'executing' },
              after: {
                data: {
                  target: 'listening',
                  actions: {
                    type: 'answer',
                    params: {
                      messages: reportLines.sendTimedOut,
                      refusal: 'the data did not come in time',
                    },
                  },
                },
              },
            },
            executing: {
              entry: 'dispatch',
              on: {
                'chip.done': {
                  target: 'listening',
                  actions: { type: 'answer', params: ({ event }) => event },
                },
              },
              after: {
                watchdog: {
                  target: 'listening',
                  actions: { type: 'answer', params: { refusal: 'it took too long' } },
                },
              },
            },
          },
        },
        dataPath: {
          initial: 'off',
          states: {
            off: {
              entry: { type: 'reportDataPath', params: false },
              on: {
                'chip.command': { guard: { type: 'setsDataPath', params: true }, target: 'on' },
              },
            },
            on: {
              entry: { type: 'reportDataPath', params: true },
              on: {
                'chip.command': { guard: { type: 'setsDataPath', params: false }, target: 'off' },
              },
            },
          },
        },
        power: {
          initial: 'awake',
          states: {
            awake: {
              on: {
                'chip.command': { guard: { type: 'is', params: 'enterSleep' }, target: 'asleep' },
              },
            },
            asleep: {
              description:
                'The station stays on its network in power save. Any command wakes the chip.',
              entry: { type: 'doze', params: true },
              exit: { type: 'doze', params: false },
              on: {
                'chip.command': {
                  guard: 'isWakingCommand',
                  target: 'awake',
                  actions: 'reportWaking',
                },
              },
            },
          },
        },
      },
    },
  },
});
