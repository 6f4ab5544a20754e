import { expect, test } from '@jest/globals';
import { simulatedBridge } from 'dashbridge/testing';

test("the bridge answers the radio's poll as a CD changer", () => {
  const { car, clock } = simulatedBridge({ car: 'bare', strict: true });
  car.bus.reply('18 80 10', '80 BF 11 03'); // the cluster, when asked: the ignition is on
  clock.advance(1_000);
  const start = clock.now();

  car.bus.say('68 18 01');
  clock.advance(100);

  const sent = car.bus.frames.filter(({ from, time }) => from === 'bridge' && time > start);
  expect(sent.map(({ hex }) => hex)).toContain('18 04 68 02 00 76');
});
