import { assertEvent, assign, emit, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import { type BluetoothError, type Failed, failed } from '../outcome.js';
import { type CallStack, callStack } from '../stack-port.js';
import { isWithin } from './call-limits.js';
import type { AdapterChanged, DiscoveryCommand, DiscoveryReport, Sighted } from './events.js';

export const INQUIRY_UNIT_MS = 1_280;
const MAX_INQUIRY_LENGTH = 48;
const MAX_RESPONSES = 255;
const USUAL_LENGTH = 10;

/** Searches for devices nearby. A search takes air time from the music, so it always ends. */
export const discoveryMachine = setup({
  types: {
    context: {} as { hasAdapter: boolean; length: number; maxResponses: number; found: Address[] },
    events: {} as
      | DiscoveryCommand
      | Sighted
      | AdapterChanged
      | Failed
      | { type: 'gap.discovery'; searching: boolean },
    emitted: {} as DiscoveryReport | CallStack | Failed,
  },
  guards: {
    lacksAdapter: ({ context }) => !context.hasAdapter,
    isOutOfRange: ({ event }) =>
      event.type === 'gap.startDiscovery' &&
      !(
        isWithin(event.length ?? USUAL_LENGTH, 1, MAX_INQUIRY_LENGTH) &&
        isWithin(event.maxResponses ?? 0, 0, MAX_RESPONSES)
      ),
    isNew: ({ context, event }) =>
      event.type === 'stack.sighted' && !context.found.includes(event.address),
    hasEnough: ({ context }) => context.found.length >= context.maxResponses,
    inquiryFailed: ({ event }) => event.type === 'bluetooth.failed' && event.call === 'gap.inquire',
    wasSearching: ({ event }) => event.type === 'gap.discovery' && event.searching,
  },
  actions: {
    noteAdapter: assign(({ event }) => {
      assertEvent(event, 'bluetooth.adapter');
      return { hasAdapter: event.adapter !== undefined };
    }),
    noteLimits: assign(({ event }) => {
      assertEvent(event, 'gap.startDiscovery');
      const { length = USUAL_LENGTH, maxResponses } = event;
      return { length, maxResponses: maxResponses || MAX_RESPONSES, found: [] };
    }),
    inquire: emit(({ event }) => {
      assertEvent(event, 'gap.startDiscovery');
      return callStack({ type: 'gap.inquire', limited: event.limited ?? false });
    }),
    stopInquiry: emit(callStack({ type: 'gap.stopInquiry' })),
    noteDevice: assign(({ context, event }) => {
      assertEvent(event, 'stack.sighted');
      return { found: [...context.found, event.address] };
    }),
    reportDevice: emit(({ event }) => {
      assertEvent(event, 'stack.sighted');
      return { ...event, type: 'gap.found' as const };
    }),
    report: emit((_, searching: boolean) => ({ type: 'gap.discovery' as const, searching })),
    refuse: emit(({ event }, [error, detail]: [BluetoothError, string]) =>
      failed({ type: event.type }, error, detail),
    ),
    passFailureOn: emit(({ event }) => {
      assertEvent(event, 'bluetooth.failed');
      return { ...event, call: 'gap.startDiscovery' };
    }),
  },
  delays: { inquiry: ({ context }) => context.length * INQUIRY_UNIT_MS },
}).createMachine({
  id: 'bluetoothDiscovery',
  context: { hasAdapter: false, length: USUAL_LENGTH, maxResponses: MAX_RESPONSES, found: [] },
  meta: { ownerEvents: ['gap.startDiscovery', 'gap.cancelDiscovery'] },
  initial: 'stopped',
  on: { 'bluetooth.adapter': { actions: 'noteAdapter' } },
  states: {
    stopped: {
      on: {
        'gap.startDiscovery': [
          {
            guard: 'lacksAdapter',
            actions: { type: 'refuse', params: ['invalid-state', 'There is no adapter'] },
          },
          {
            guard: 'isOutOfRange',
            actions: {
              type: 'refuse',
              params: [
                'invalid-argument',
                `A search has a length of 1 to ${MAX_INQUIRY_LENGTH}, and up to ${MAX_RESPONSES} responses`,
              ],
            },
          },
          { target: 'started', actions: ['noteLimits', 'inquire'] },
        ],
        'gap.cancelDiscovery': {
          actions: { type: 'refuse', params: ['invalid-state', 'No search is under way'] },
        },
        'gap.discovery': {
          description: 'A program may give it an earlier report of a search, which it ends.',
          guard: 'wasSearching',
          actions: ['stopInquiry', { type: 'report', params: false }],
        },
        'stack.sighted': {
          description: 'The adapter is still searching, and nobody wants that.',
          actions: ['stopInquiry', { type: 'report', params: false }],
        },
      },
    },
    started: {
      entry: { type: 'report', params: true },
      exit: ['stopInquiry', { type: 'report', params: false }],
      always: [
        { guard: 'hasEnough', target: 'stopped' },
        { guard: 'lacksAdapter', target: 'stopped' },
      ],
      on: {
        'stack.sighted': { guard: 'isNew', actions: ['noteDevice', 'reportDevice'] },
        'gap.cancelDiscovery': 'stopped',
        'gap.startDiscovery': {
          actions: { type: 'refuse', params: ['busy', 'A search is under way'] },
        },
        'bluetooth.failed': { guard: 'inquiryFailed', target: 'stopped', actions: 'passFailureOn' },
      },
      after: { inquiry: 'stopped' },
    },
  },
});
