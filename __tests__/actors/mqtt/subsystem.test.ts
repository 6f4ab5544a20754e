import { expect, test } from '@jest/globals';

import { simulatedBridge } from '../../../sim/simulated-bridge.js';

function withMqtt(mqtt = {}) {
  const { bridge, clock, car } = simulatedBridge({
    strict: true,
    config: { mqtt: { url: 'mqtt://127.0.0.1', ...mqtt } },
  });
  const written = [];
  bridge.bus.register('mqtt.write', ({ messages }) => written.push(...messages));
  const on = (topic) =>
    written.filter((message) => message.topic === topic).map(({ payload }) => payload);
  return { bridge, clock, car, written, on };
}

test('changes made offline arrive as the latest state, not as a history', () => {
  const { bridge, clock, car, on } = withMqtt();
  for (const position of ['accessory', 'on', 'off']) {
    car.ignition(position);
    clock.advance(5_000);
  }
  bridge.send({ type: 'mqtt.opened' });

  expect(new Set(on('dashbridge/vehicle').map((text) => JSON.parse(text).ignition))).toEqual(
    new Set(['off']),
  );
  expect(on('dashbridge/availability')).toEqual(['online']);
});

test('offline, the oldest messages make way and are counted', () => {
  const { bridge, on } = withMqtt();
  for (let count = 0; count < 130; count++)
    bridge.send({ type: 'mqtt.publish', topic: 'mine', payload: `${count}`, retain: false });
  bridge.send({ type: 'mqtt.opened' });

  expect([on('mine').length, on('mine')[0]]).toEqual([100, '30']);
  expect(bridge.actor('mqttLink').ref.getSnapshot().context.counters.droppedMessages).toBe(30);
});

test('a broker that never answers is tried ever less often', () => {
  const { bridge, clock } = withMqtt();
  const tries = [];
  bridge.bus.register('mqtt.open', () => tries.push(clock.now() / 1000));
  clock.advance(70_000);

  expect(tries).toEqual([21, 43, 67]);
});

test('only a listed command passes, and never a retained one', () => {
  const { bridge } = withMqtt({ commands: ['pause'] });
  const obeyed = [];
  bridge.bus.traffic.subscribe(({ event, source }) => {
    if (source === 'mqttRemoteControl' && event.type !== 'system.notice') obeyed.push(event.type);
  });
  for (const payload of ['next', 'setVolume', '', ' Pause\n'])
    bridge.send({ type: 'mqtt.received', payload, retain: false });
  bridge.send({ type: 'mqtt.received', payload: 'pause', retain: true });

  expect(obeyed).toEqual(['music.pause']);
});

test('discovery names only fields that the reports have, and buttons only for listed commands', () => {
  const { bridge, written, on } = withMqtt({ prefix: 'cars/e46', commands: ['next'] });
  bridge.send({ type: 'mqtt.opened' });
  const entities = written
    .filter(({ topic, payload }) => topic.startsWith('homeassistant/') && payload)
    .map(({ payload }) => JSON.parse(payload));
  const sensors = entities.filter((entity) => entity.state_topic);

  expect(sensors).toHaveLength(15);
  for (const { state_topic, value_template } of sensors) {
    expect(JSON.parse(on(state_topic)[0])).toHaveProperty(
      /value_json\.(\w+)/.exec(value_template)[1],
    );
  }
  expect(entities.filter((entity) => entity.command_topic)).toMatchObject([
    { payload_press: 'next', unique_id: 'cars_e46_next' },
  ]);
});
