import { expect } from '@jest/globals';

import * as mqtt from '../../../machines/mqtt/catalogue.js';

export const models = [
  {
    machine: mqtt.mqttLinkMachine,
    events: [
      { type: 'mqtt.opened' },
      { type: 'mqtt.closed', cause: 'gone' },
      ...[true, false].map((retain) => ({
        type: 'mqtt.publish',
        topic: 'a',
        payload: `${retain}`,
        retain,
      })),
    ],
    rests: ['online'],
    check({ event, after, sent }) {
      const written = sent('mqtt.write').flatMap(({ messages }) => messages);
      expect(after.matches('online') ? after.context.buffer : written).toEqual([]);
      if (event.type === 'mqtt.publish')
        expect([...written, ...after.context.buffer].at(-1).payload).toBe(event.payload);
    },
  },
  {
    machine: mqtt.mqttReporterMachine,
    inputs: [{ prefix: 'car', discoveryPrefix: null, commands: [] }],
    events: [
      { type: 'mqtt.opened' },
      { type: 'car.ignition', position: 'on' },
      { type: 'vehicle.speed', kmh: 50, rpm: 2_000, moving: true },
      { type: 'vehicle.drivetrain', gear: 'reverse' },
      { type: 'vehicle.temperature', outsideC: -5, coolantC: 90 },
      { type: 'vehicle.odometer', km: 123_456 },
      { type: 'vehicle.doors', doors: [], windows: ['driver'], lids: [], locking: 'locked' },
      { type: 'bluetooth.phone' },
      { type: 'music.status', status: 'playing' },
      { type: 'music.track', track: { title: 'Song', artist: '', album: '' } },
    ],
    rests: ['published'],
    check({ after, sent }) {
      if (after.matches('published')) expect(after.context.unsent).toEqual([]);
      for (const { topic, payload } of sent('mqtt.publish')) {
        expect(payload).toBe(JSON.stringify(after.context[topic.replace('car/', '')]) ?? 'online');
      }
    },
  },
  {
    machine: mqtt.mqttRemoteControlMachine,
    inputs: [{ allowed: ['play'] }],
    events: ['play', 'next'].flatMap((payload) =>
      [true, false].map((retain) => ({ type: 'mqtt.received', payload, retain })),
    ),
    rests: ['listening'],
    check({ event, emitted }) {
      expect(emitted.map(({ type }) => type)).toEqual([
        event.payload === 'play' && !event.retain ? 'music.play' : 'system.notice',
      ]);
    },
  },
];
