import { describe, expect, test } from '@jest/globals';

import { simulatedBridge } from '../../sim/simulated-bridge.js';

const PING = '68 03 18 01 72';

describe.each(['e46-cd53', 'e39-mk4'])('while music plays in the %s', (name) => {
  const config = { mqtt: { url: 'mqtt://127.0.0.1' }, power: { sleep_command: ['true'] } };
  const { bridge, car, clock, phone } = simulatedBridge({ strict: true, car: name, config });
  car.ignition('on');
  car.radio.select('changer');
  clock.advance(10_000);

  // One bridge meets all the crashes in turn, so that each must also leave no lasting harm.
  test.each(bridge.actors().map(({ id }) => id))(
    'a crash of %s costs no answer, and the car works on',
    (id) => {
      phone.player.load(['One', 'Two', 'Three'].map((title) => ({ title })));
      clock.advance(1_000);
      const crashedAt = clock.now();
      bridge.crash(id);
      car.bus.send(PING);
      clock.advance(5_000);
      car.wheel.tap('next');
      clock.advance(2_000);

      const since = car.bus.frames.filter(({ time }) => time > crashedAt);
      const ping = since.find(({ hex }) => hex === PING);
      const pong = since.find(
        ({ time, message }) => time > ping.time && message.type === 'pong' && message.src === 0x18,
      );
      expect(pong.time - ping.time).toBeLessThan(100);
      expect(bridge.actor(id)).toMatchObject({ crashes: 1, ref: expect.anything() });
      expect({ drops: car.radio.drops, title: phone.player.title, heard: phone.isHeard() }).toEqual(
        { drops: 0, title: 'Two', heard: true },
      );
      expect(car.radio.display).toContain('Two');
    },
  );
});
