import { describe, expect, test } from '@jest/globals';

import { Address } from '../../../../protocols/ibus/address.js';
import { bareCar, CLUSTER, textsTo } from '../../../support/bare-car.js';

const [PLAY, STOP] = ['68 18 38 03 00', '68 18 38 01 00'];

test('the music plays through cranking and a radio reset, and resumes at the next drive', () => {
  const { play, phone } = bareCar().start(CLUSTER.e46);
  play(
    PLAY,
    3_000,
    '80 BF 11 07',
    '68 BF 02 01',
    '68 18 01',
    '68 18 38 00 00',
    '80 BF 11 03',
    2_000,
  );
  expect(phone.player.status).toBe('playing');

  play('80 BF 11 00', STOP, 1_000);
  expect(play('00 BF 7A 51 00', '00 BF 72 12', 600_000)).toEqual([]);

  play('80 BF 11 01', '68 18 01', PLAY, 10_000);
  expect(phone.player.status).toBe('playing');
});

test('a bridge that starts in mid-drive plays, and shows text at once', () => {
  const { bus, play, phone } = bareCar();
  bus.reply('18 80 10', '80 BF 11 03');

  expect(textsTo(Address.IKE, play(500, '68 18 01', '68 18 38 00 00', PLAY, 8_000))).toContain(
    'First Song ',
  );
  expect(phone.player.status).toBe('playing');
});

test("the MID's arrow skips one track", () => {
  const { play, phone } = bareCar().fitMid().start();
  play(PLAY, 3_000, 'C0 68 31 C0 00 0D', 'C0 68 31 C0 00 4D', '68 18 38 0A 00', 2_000);

  expect(phone.player.trackNumber).toBe(2);
});

test('each of 100 pings is answered within 100 ms while a title scrolls', () => {
  const { play, phone } = bareCar().start(CLUSTER.e46);
  phone.player.load([{ title: 'long words '.repeat(14), durationMs: 300_000 }]);
  play(PLAY);

  for (let ping = 0; ping < 100; ping++) {
    play(270 + ping);
    expect(play('68 18 01').map(({ message }) => message.type)).toContain('pong');
  }
});

test('a radio that is switched on with the key at 0 gets music', () => {
  const { play, phone } = bareCar().start(CLUSTER.e46);
  play('80 BF 11 00', STOP, 5_000, '68 18 01', PLAY, 10_000);

  expect(phone.player.status).toBe('playing');
});

describe('with no cluster on the bus', () => {
  function playing() {
    const rig = bareCar();
    rig.play(8_000, '68 18 01', PLAY, 2_000);
    return rig;
  }

  test("choosing the changer leaves the phone's shuffle alone", () => {
    const { bridge, play, phone } = playing();
    bridge.send({ type: 'music.setShuffle', shuffle: 'all' });
    play(1_000, STOP, '68 18 38 00 00', '68 18 38 07 00', '68 18 38 08 00', PLAY, 3_000);

    expect(phone.player).toMatchObject({ status: 'playing', shuffle: 'all' });
  });

  test('a caller is shown', () => {
    const { play, phone } = playing();
    phone.calls.ring('+441632960002');

    expect(textsTo(Address.IKE, play(4_000))).toContain('Garage');
  });
});

test('while the changer is paused for an announcement, the radio may have the amplifier', () => {
  const { play } = bareCar({ config: { radio: { spdif: true } } })
    .fitNavigation()
    .start();
  play(PLAY, 2_000, '68 6A 36 AF', '68 18 38 02 00');

  expect(play('68 6A 36 A1', 2_000).filter(({ message }) => message.type === 'dspSource')).toEqual(
    [],
  );
});

test('a radio that gave up on the changer before the bridge had booted is brought back', () => {
  const lastDrive = bareCar().fitNavigation().start();
  let saved = {};
  lastDrive.bridge.bus.register('store.changed', ({ state }) => (saved = state));
  lastDrive.play(PLAY, 5_000, '80 BF 11 00', 5_000);

  const { bus, play, phone } = bareCar({ saved }).fitNavigation();
  bus.reply('18 80 10', '80 BF 11 03');
  bus.reply('F0 68 48 A3', PLAY);
  play(1_000, '68 18 01', '68 18 38 00 00', '68 3B 23 40 20 "FM  99.1"', 20_000);

  expect(phone.player.status).toBe('playing');
});

describe('with the key at 0', () => {
  function listening() {
    const rig = bareCar().start(CLUSTER.e46);
    rig.play('80 BF 11 00', STOP, 30_000);
    return { ...rig, sent: rig.play('68 18 01', PLAY, 30_000, '68 18 01', 30_000) };
  }

  test('the radio gets answers and titles, and nothing else is sent', () => {
    const { sent, phone } = listening();

    expect(phone.player.status).toBe('playing');
    expect(new Set(sent.map(({ message }) => message.type))).toEqual(
      new Set(['pong', 'changerStatus', 'titleText']),
    );
  });

  test.each([
    ['a stop', [STOP]],
    ['a silent radio, though other modules talk', ['00 BF 7A 51 00', 31_000]],
  ])('%s ends the music and all frames', (_, steps) => {
    const { play, phone } = listening();
    play(...steps);

    expect(play('00 BF 7A 51 00', 600_000)).toEqual([]);
    expect(phone.player.status).toBe('paused');
  });
});

test('a car with no cluster gets no frame once its radio has stopped, and is served again at the next drive', () => {
  const { play, phone } = bareCar();
  play(8_000, '68 18 01', PLAY, 35_000, '68 18 01', STOP, 1_000);
  expect(play(600_000)).toEqual([]);

  play('68 18 01', 8_000);
  phone.calls.ring('+441632960002');
  expect(textsTo(Address.IKE, play(1_000))).toContain('Garage');
});

test('a radio that only asks for the status hears no further announce', () => {
  const { play } = bareCar().start();
  const polls = Array(4).fill(['68 18 38 00 00', 19_900]).flat();

  expect(play(...polls).filter(({ message }) => message.justStarted)).toEqual([]);
});

test('a radio that restarts is told of the changer again', () => {
  const { play } = bareCar().start();

  expect(play('68 BF 02 01').map(({ hex }) => hex)).toContain('18 04 FF 02 01 E0');
});

test('MODE passing over the changer starts no music', () => {
  const { play, phone } = bareCar().fitMid().start();
  play('68 E7 23 C0 20 "CD 3-07"', 700, 'C0 68 31 C0 00 0B', '68 E7 23 80 20 "TAPE 1"', 5_000);

  expect(phone.player.status).not.toBe('playing');
});
