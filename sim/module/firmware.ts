import { crc32 } from 'node:zlib';

import { assertEvent, assign, emit, setup } from 'xstate';

import { versionLines } from '../../protocols/module/identity-lines.js';
import { MAX_OTA_PACKET_BYTES } from '../../protocols/module/limits.js';
import { type Answer, type Chip, done, type Order } from './events.js';

const MAX_IMAGE_BYTES = 4 * 1024 * 1024;
const FACTORY_FIRMWARE = 'Jan  1 2026 00:00:00';

interface Context {
  running: string;
  size: number;
  received: number;
  crc: number;
}

type InputEvent = Order<'VERSION' | 'startOta' | 'sendOtaPacket' | 'stopOta'> | Chip<'reset'>;

/** The module's flash. An image is not run, but its CRC-32 becomes the version after a reset. */
export const simModuleFirmwareMachine = setup({
  types: { context: {} as Context, events: {} as InputEvent, emitted: {} as Chip<'done'> },
  actions: {
    answer: emit((_, answer: Answer) => done(answer)),
    tellVersion: emit(({ context }) =>
      done({
        messages: versionLines({ firmware: context.running, chipId: '72390101', soc: 'bk7239' }),
      }),
    ),
    erase: assign(({ event }) => {
      assertEvent(event, 'chip.startOta');
      return { size: event.call.size, received: 0, crc: 0 };
    }),
    write: assign(({ context, event }) => {
      assertEvent(event, 'chip.sendOtaPacket');
      const { data } = event.call;
      return { received: context.received + data.length, crc: crc32(data, context.crc) };
    }),
    install: assign({
      running: ({ context }) => `image ${context.crc.toString(16).padStart(8, '0')}`,
    }),
  },
  guards: {
    fitsFlash: ({ event }) => {
      assertEvent(event, 'chip.startOta');
      return (
        Number.isInteger(event.call.size) &&
        event.call.size > 0 &&
        event.call.size <= MAX_IMAGE_BYTES
      );
    },
    isNextPacket: ({ context, event }) => {
      assertEvent(event, 'chip.sendOtaPacket');
      return (
        event.call.offset === context.received &&
        event.call.data.length <= Math.min(MAX_OTA_PACKET_BYTES, context.size - context.received)
      );
    },
    isComplete: ({ context }) => context.received === context.size,
  },
}).createMachine({
  id: 'simModuleFirmware',
  context: { running: FACTORY_FIRMWARE, size: 0, received: 0, crc: 0 },
  on: {
    'chip.VERSION': { actions: 'tellVersion' },
    'chip.startOta': [
      {
        guard: 'fitsFlash',
        target: '.receiving',
        actions: ['erase', { type: 'answer', params: {} }],
      },
      {
        actions: {
          type: 'answer',
          params: { refusal: `an image has 1 to ${MAX_IMAGE_BYTES} bytes` },
        },
      },
    ],
    'chip.sendOtaPacket': {
      actions: {
        type: 'answer',
        params: {
          refusal: `packets go in order after startOta, ${MAX_OTA_PACKET_BYTES} bytes at most`,
        },
      },
    },
    'chip.stopOta': {
      actions: { type: 'answer', params: { refusal: 'no update is in progress' } },
    },
  },
  initial: 'idle',
  states: {
    idle: {},
    receiving: {
      on: {
        'chip.startOta': {
          actions: { type: 'answer', params: { refusal: 'an update is in progress' } },
        },
        'chip.sendOtaPacket': {
          guard: 'isNextPacket',
          actions: ['write', { type: 'answer', params: {} }],
        },
        'chip.stopOta': [
          {
            guard: 'isComplete',
            target: 'staged',
            actions: { type: 'answer', params: { value: true } },
          },
          { target: 'idle', actions: { type: 'answer', params: { value: false } } },
        ],
        'chip.reset': 'idle',
      },
    },
    staged: { on: { 'chip.reset': { target: 'idle', actions: 'install' } } },
  },
});
