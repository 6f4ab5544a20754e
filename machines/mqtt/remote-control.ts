import { assign, emit, setup } from 'xstate';

import type { MqttCommandName } from '../../protocols/mqtt/reports.js';
import type { MusicCommand } from '../bluetooth/events.js';
import { type Notice, notice } from '../kernel/events.js';
import type { BrokerEvent } from './events.js';

type Received = Extract<BrokerEvent, { type: 'mqtt.received' }>;

const commandOf = ({ payload }: Received): MqttCommandName =>
  payload.trim().toLowerCase() as MqttCommandName;

/** The one way in from MQTT: a command passes only if the config lists it. */
export const mqttRemoteControlMachine = setup({
  types: {
    input: {} as { allowed: MqttCommandName[] },
    context: {} as { allowed: MqttCommandName[]; counters: { refusedCommands: number } },
    events: {} as Received,
    emitted: {} as MusicCommand | Notice,
  },
  actions: {
    obey: emit(({ event }) => ({ type: `music.${commandOf(event)}` as const })),
    countRefusal: assign(({ context }) => ({
      counters: { refusedCommands: context.counters.refusedCommands + 1 },
    })),
    reportRetained: emit(
      notice('warn', 'Ignored a retained MQTT command, which would run at every connection'),
    ),
    reportUnlisted: emit(({ event }) =>
      notice(
        'warn',
        `Refused the MQTT command "${event.payload.slice(0, 40)}": it is not in mqtt.commands`,
      ),
    ),
  },
  guards: {
    isRetained: ({ event }) => event.retain,
    isAllowed: ({ context, event }) => context.allowed.includes(commandOf(event)),
  },
}).createMachine({
  id: 'mqttRemoteControl',
  context: ({ input }) => ({ allowed: input.allowed, counters: { refusedCommands: 0 } }),
  initial: 'listening',
  states: {
    listening: {
      on: {
        'mqtt.received': [
          { guard: 'isRetained', actions: ['countRefusal', 'reportRetained'] },
          { guard: 'isAllowed', actions: 'obey' },
          { actions: ['countRefusal', 'reportUnlisted'] },
        ],
      },
    },
  },
});
