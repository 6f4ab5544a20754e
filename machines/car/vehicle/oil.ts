import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type LightVariant, readLightInputs } from '../../../protocols/ibus/jobs/light-jobs.js';
import { measuresOil, readOilCelsius } from '../../../protocols/ibus/jobs/oil-temperature.js';
import type { Send } from '../../ibus/events.js';
import { type Notice, notice } from '../../kernel/events.js';
import type { Settings } from '../display/events.js';
import type { Ignition } from '../radio/events.js';
import type { Fact, ModulesFound } from './events.js';
import { isIgnitionOn } from './ignition-on.js';
import { acceptedBy, type Reply, REPLY_WITHIN_MS, sendJob } from './jobs.js';

const POLL_EVERY_MS = 15_000;

interface Context {
  enabled: boolean;
  ignitionOn: boolean;
  variant: LightVariant | null;
  /** Undefined until it has spoken, so that its first reading replaces any stale one. */
  published?: number | null;
}

/** Asks the light module for the oil temperature, which no module tells unasked. */
export const oilMachine = setup({
  types: {
    context: {} as Context,
    events: {} as Ignition | Settings | ModulesFound | Reply,
    emitted: {} as Fact<'oil'> | Send | Notice,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['car.ignition', 'car.settings', 'vehicle.modules']);
      if (event.type === 'car.ignition') return { ignitionOn: isIgnitionOn({ event }) };
      if (event.type === 'car.settings') return { enabled: event.settings.oil_temperature };
      return { variant: event.modules.light };
    }),
    ask: emit(sendJob(Address.LCM, 'readInputs', [], { replace: 'oil' })),
    publish: enqueueActions(({ context, event, enqueue }) => {
      const data = event.type === 'ibus.diagnosticReply' ? event.data : [];
      const celsius = readOilCelsius(context.variant, data);
      if (celsius === context.published) return;
      enqueue.assign({ published: celsius });
      enqueue.emit({ type: 'vehicle.oil', celsius });
    }),
    tellUnsupported: emit(({ context }) =>
      notice('warn', `No oil temperature: this car's ${context.variant} does not measure it`),
    ),
  },
  guards: {
    shouldMeasure: ({ context }) =>
      context.enabled && context.ignitionOn && measuresOil(context.variant),
    isUnsupported: ({ context: { enabled, variant } }) =>
      enabled && variant !== null && !measuresOil(variant),
    isInputs: ({ event }) => readLightInputs(acceptedBy(Address.LCM, event) ?? []) !== undefined,
  },
  delays: { reply: REPLY_WITHIN_MS, poll: POLL_EVERY_MS },
}).createMachine({
  id: 'oil',
  context: { enabled: false, ignitionOn: false, variant: null },
  initial: 'idle',
  on: {
    'car.ignition': { actions: 'note' },
    'car.settings': { actions: 'note' },
    'vehicle.modules': { actions: 'note' },
  },
  states: {
    idle: {
      always: [
        { guard: 'shouldMeasure', target: 'measuring' },
        { guard: 'isUnsupported', target: 'unsupported' },
      ],
    },
    measuring: {
      initial: 'asking',
      always: { guard: not('shouldMeasure'), target: 'idle', actions: 'publish' },
      states: {
        asking: {
          description: "A workshop tool's replies look the same, so only one that is due counts.",
          entry: 'ask',
          on: {
            'ibus.diagnosticReply': { guard: 'isInputs', target: 'waiting', actions: 'publish' },
          },
          after: { reply: { target: 'waiting', actions: 'publish' } },
        },
        waiting: { after: { poll: 'asking' } },
      },
    },
    unsupported: {
      entry: 'tellUnsupported',
      always: { guard: not('isUnsupported'), target: 'idle' },
    },
  },
});
