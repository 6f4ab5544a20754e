import { request } from 'node:http';

import { assign, setup } from 'xstate';

import { ActorSystem } from '../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../actors/kernel/virtual-clock.js';

/** A user's own machine, with nested and parallel states, a guard, a delay and declared schemas. */
export const lampMachine = setup({
  guards: { hasPower: ({ context }) => context.watts > 0 },
  delays: { burnOut: 2_000 },
}).createMachine({
  id: 'lamp',
  type: 'parallel',
  context: { watts: 40, label: '' },
  meta: {
    ownerEvents: ['lamp.on'],
    eventSchemas: {
      'lamp.rate': {
        type: 'object',
        properties: { watts: { type: 'integer', minimum: 0, maximum: 100 } },
        required: ['watts'],
      },
      'lamp.label': {
        type: 'object',
        properties: {
          label: { type: 'string' },
          code: { type: 'string', format: 'hex' },
          pin: { type: 'string', format: 'password' },
        },
      },
    },
  },
  on: {
    'lamp.rate': {
      actions: assign(({ event }) => {
        if (event.watts === 13) throw new Error('unlucky');
        return { watts: event.watts };
      }),
    },
    'lamp.label': { actions: assign(({ event: { type, ...fields } }) => fields) },
    'lamp.tint': { actions: assign({ label: ({ event }) => event.colour }) },
  },
  states: {
    light: {
      initial: 'off',
      states: {
        off: { on: { 'lamp.on': { guard: 'hasPower', target: 'on' } } },
        on: { description: 'It is lit.', after: { burnOut: 'off' }, on: { 'lamp.off': 'off' } },
      },
    },
    shade: { initial: 'up', states: { up: {} } },
  },
});

export function lampSystem(machine = lampMachine) {
  const clock = new VirtualClock();
  const system = new ActorSystem(clock);
  const subsystem = { name: 'house', actors: [{ id: 'lamp', machine }] };
  system.add(subsystem);
  const lamp = () => system.actor('lamp').ref.getSnapshot();
  return { clock, system, subsystem, lamp };
}

/** Unlike `fetch`, it may set any header. A body that is no string is sent as JSON. */
export function ask(
  url,
  { headers = {}, body, method = body === undefined ? 'GET' : 'POST' } = {},
) {
  return new Promise((resolve, reject) => {
    request(url, { method, headers, agent: false }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      const isJson = response.headers['content-type'] === 'application/json';
      resolve({
        status: response.statusCode,
        headers: response.headers,
        text,
        json: isJson && JSON.parse(text),
      });
    })
      .on('error', reject)
      .end(body === undefined || typeof body === 'string' ? body : JSON.stringify(body));
  });
}
