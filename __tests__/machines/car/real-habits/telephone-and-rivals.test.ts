import { expect, test } from '@jest/globals';

import { Address } from '../../../../protocols/ibus/address.js';
import { bareCar, CLUSTER } from '../../../support/bare-car.js';

const [PLAY, STOP] = ['68 18 38 03 00', '68 18 38 01 00'];

test('a call that cannot be heard never takes the volume keys', () => {
  const { play, phone } = bareCar().fitNavigation().start();
  play(STOP, 1_000);
  phone.calls.ring('+441632960002');
  const sent = play(1_000, '50 C8 3B 80', '50 C8 3B A0', 2_000);

  expect(phone.calls.phase).toBe('active');
  expect(sent.flatMap(({ message }) => message.flags ?? [])).not.toContain('handsFree');
});

const yieldsToTelephone = (announce, pong) => () => {
  const { play, warnings } = bareCar().fitNavigation().start(CLUSTER.high, announce);
  play('3B C8 01', pong, 1_000);

  const sent = play('3B C8 01', pong, '3B FF 20 02 0C', 2_000);
  expect(sent.filter(({ message }) => message.src === Address.TEL)).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('telephone')]);
};
test(
  "the bridge yields to the car's own Motorola",
  yieldsToTelephone('C8 BF 02 31', 'C8 BF 02 30'),
);
test("the bridge yields to BMW's Bluetooth unit", yieldsToTelephone('C8 BF 02 39', 'C8 BF 02 38'));

test('a real changer that is still plugged in gets one warning', () => {
  const { bus, start, play, warnings } = bareCar();
  bus.reply('68 18 01', '18 FF 02 00');
  bus.reply('68 18 38', '18 68 39 02 09 00 14 00 05 03');
  start(CLUSTER.e46);
  play(PLAY, 10_000, '68 18 01', '68 18 38 00 00', 10_000);

  expect(warnings).toEqual([expect.stringContaining('changer')]);
});

test('rivals are named in a retained event and in a state, until they fall silent', () => {
  const { bridge, play, warnings } = bareCar().start(CLUSTER.e46);
  play('18 FF 02 01', 'C8 E7 2B 01', '3F 60 1B');
  expect(bridge.latest('car.rivals').rivals).toEqual(['changer', 'telephone', 'diagnostics']);
  expect(bridge.actor('rivals').ref.getSnapshot().value).toEqual({
    changer: 'present',
    telephone: 'present',
    diagnostics: 'present',
  });

  const sent = play('68 18 01', '50 C8 01', 55_000);
  expect(bridge.latest('car.rivals').rivals).toEqual([]);
  expect(sent.map(({ hex }) => hex)).toContain('C8 04 FF 02 39 08');

  play('18 FF 02 01');
  expect(warnings).toHaveLength(3);
});

test("the other telephone's lamps are left as they are, and the titles go on", () => {
  const { play } = bareCar().start(CLUSTER.e46);
  const sent = play('C8 E7 2B 10', PLAY, 3_000).filter(
    ({ message }) => message.src === Address.TEL,
  );

  expect(new Set(sent.map(({ message }) => message.dst))).toEqual(new Set([Address.IKE]));
});

test("with hands-free off, the car's telephone is no rival", () => {
  const { play, warnings } = bareCar({ config: { settings: { hands_free: false } } }).start();
  play('C8 BF 02 39', 1_000);

  expect(warnings).toEqual([]);
});
