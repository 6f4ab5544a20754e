import { describe, expect, test } from '@jest/globals';

import { Address } from '../../../../protocols/ibus/address.js';
import { hexOf, playing } from '../../../support/story.js';
import { fromDisplayText } from '../../../support/display-text.js';

const [TV_ON, TV_OFF] = ['3B 05 68 4E 01 00 19', '3B 05 68 4E 00 00 18'];
const text = (frames) => frames.filter(({ message }) => 'text' in message);

describe.each([
  ['old', { car: 'e38-mk2' }, 14],
  ['new', { car: 'e39-mk4', config: { display: { layout: 'new' } } }, 23],
  ['static', { car: 'e39-mk4' }, 40],
])('the %s layout', (_, options, width) => {
  test('shows the track, the phone and the trip', () => {
    const { car, each } = playing(options);
    each(car.drive, 80, 80);

    expect(car.monitor.title).toBe('Bluetooth');
    expect(car.monitor.header).toEqual(['80', '>', '', '', '14C', 'Simulated phone']);
    expect(car.monitor.rows.slice(0, 2)).toEqual(['First Song', 'The Examples']);
    expect(car.monitor.rows.join()).toContain('Range 412 KM');
  });

  test('cuts a long title, and leaves nothing of it behind a short one', () => {
    const { car, phone, each } = playing(options);
    each(phone.player.load, [{ title: 'Ö'.repeat(200) }]);
    expect(car.monitor.rows[0]).toBe('Ö'.repeat(width));

    each(phone.player.load, [{ title: 'Yes' }]);
    expect(car.monitor.rows.slice(0, 2)).toEqual(['Yes', '']);
  });

  test('opens the menu with the knob, and goes back to the track', () => {
    const { car, each } = playing(options);
    each(car.monitor.press, 'knob');
    each(car.monitor.choose, 'Devices');
    expect([car.monitor.heading, ...car.monitor.rows.slice(0, 4)]).toEqual([
      'Devices',
      'Pair a phone',
      '* Simulated phone'.slice(0, width),
      'Back',
      '',
    ]);

    each(car.monitor.choose, 'Back', 'Now playing');
    expect([car.monitor.heading, car.monitor.rows[0]]).toEqual(['', 'First Song']);
  });
});

test('only what has changed is sent again', () => {
  const { phone, sentAfter } = playing({ car: 'e39-mk4' });

  expect(hexOf(text(sentAfter(() => phone.player.pause(), 500)))).toEqual([
    '68 08 3B A5 62 01 42 7C 7C DF',
    '68 06 3B A5 62 01 00 93',
  ]);
});

test('a picture that loses a frame to collisions is drawn again', () => {
  const { car, phone, clock } = playing({ car: 'e39-mk4' });
  car.bus.adapter.collideNext(4);
  phone.player.next();
  clock.advance(3_000);

  expect(car.monitor.rows[0]).toBe('Second Song');
});

test.each([
  ['latin1', 'Doroga'],
  ['cyrillic', 'Дорога'],
])('a Cyrillic title can be read on a %s monitor', (charset, shown) => {
  const { car, phone, each } = playing({ car: 'e39-mk4', config: { display: { charset } } });
  each(phone.player.load, [{ title: 'Дорога' }]);

  expect(fromDisplayText(car.monitor.rows[0], charset)).toBe(shown);
});

test("the radio's own menus are off only while the changer plays", () => {
  const { car, sentAfter } = playing({ car: 'e39-mk4' });
  expect(hexOf(car.bus.frames)).toContain('3B 04 68 45 02 10');

  expect(hexOf(sentAfter(() => car.radio.select('tuner')))).toContain('3B 04 68 45 00 12');
});

describe('who owns the screen', () => {
  test('nothing is drawn over the TV picture, not even a caller', () => {
    const { bridge, car, phone, each, sentAfter } = playing({ car: 'e38-mk2' });
    each(car.bus.send, TV_ON);
    const overTv = sentAfter(() => {
      phone.player.next();
      car.bus.send('68 04 3B 46 0C 1D');
      car.bus.send('3B 04 F0 4F 10 90');
      bridge.send({ type: 'display.caller', text: 'Alex' });
    }, 20_000);
    expect(text(overTv)).toEqual([]);

    each(car.bus.send, TV_OFF, TV_OFF);
    expect([car.monitor.rows[0], car.monitor.caller]).toEqual(['Second Song', 'Alex']);
  });

  test('a picture that is half sent is abandoned when the TV comes on', () => {
    const { car, clock, sentAfter } = playing({ car: 'e38-mk2' });
    car.bus.send('68 04 3B 46 0C 1D');
    clock.advance(600);
    const frames = text(sentAfter(() => car.bus.send(TV_ON), 5_000));

    const { time } = car.bus.frames.findLast(({ hex }) => hex === TV_ON);
    expect(frames.filter((frame) => frame.time > time)).toEqual([]);
  });

  test.each(['e39-mk4', 'e38-mk2'])(
    '"next" on the wheel leaves the map of the %s alone',
    (name) => {
      const { car, phone, each, sentAfter } = playing({ car: name });
      each(car.monitor.open, 'map');

      expect(text(sentAfter(() => car.wheel.tap('next'), 20_000))).toEqual([]);
      expect([car.monitor.page, phone.player.trackNumber]).toEqual(['map', 2]);

      each(car.monitor.press, 'display');
      expect([car.monitor.page, car.monitor.rows[0]]).toEqual(['audio', 'Second Song']);
    },
  );

  test.each([
    ['MENU', ['3B 04 68 45 91 83'], 'navigation'],
    ['the radio giving up', ['68 04 3B 46 01 10'], 'navigation'],
    ['the radio hiding', ['68 04 3B 46 02 13'], 'navigation'],
    ['a cleared body behind the map', ['68 04 3B 46 01 10', '68 04 3B 46 0C 1D'], 'navigation'],
    ['a return to audio', ['3B 04 68 45 91 83', '3B 04 68 45 10 02'], 'bridge'],
    ['the tone menu', ['68 04 3B 37 D0 B0'], 'radio'],
    ['the tone menu closing', ['68 04 3B 37 D0 B0', '68 04 3B 46 08 19'], 'bridge'],
    ['Telephone', ['3B 05 FF 20 02 0C EF', '68 04 3B 46 01 10'], 'telephone'],
    ['MENU from Telephone', ['3B 05 FF 20 02 0C EF', 'F0 04 FF 48 34 77'], 'navigation'],
    ['the camera', ['ED 05 F0 4F 11 12 54'], 'tv'],
    ['the camera ending', ['ED 05 F0 4F 11 12 54', 'ED 05 F0 4F 12 11 54'], 'bridge'],
  ])('after %s, and also after a crash', (_, frames, owner) => {
    const { bridge, car, each } = playing({ car: 'e39-mk4' });
    each(car.bus.send, ...frames);
    expect(bridge.latest('car.screen').owner).toBe(owner);

    each((id) => bridge.crash(id), 'screen');
    expect(bridge.latest('car.screen').owner).toBe(owner);
  });

  test('the screen comes back after a crash behind the reversing camera', () => {
    const { bridge, car, each } = playing({ car: 'e39-mk4' });
    each(car.bus.send, 'ED 05 F0 4F 11 12 54');
    each((id) => bridge.crash(id), 'screen');
    each(car.bus.send, '3B 04 F0 4F 10 90');
    expect(bridge.latest('car.screen').owner).toBe('tv');

    each(car.bus.send, 'ED 05 F0 4F 12 11 54');
    expect(bridge.latest('car.screen').owner).toBe('bridge');
  });

  test('video gets the screen and its keys while it claims them', () => {
    const { bridge, car, each } = playing({ car: 'e39-mk4' });
    const controls = [];
    bridge.bus.register('car.control', ({ type, ...control }) => controls.push(control));
    each((active) => bridge.sendTo('screen', { type: 'screen.claim', by: 'video', active }), true);
    each(car.monitor.turn, -2);
    each(car.monitor.press, 'knob', 'menu');

    expect(controls).toEqual([
      { action: 'turn', steps: -2 },
      { action: 'playPause' },
      { action: 'exit' },
    ]);
    expect(bridge.latest('menu.list').list).toBeNull();
  });

  test('no frame to the graphics stage is longer than it can bear', () => {
    const { car, phone, each } = playing({ car: 'e39-mk4' });
    each(phone.player.load, [
      { title: '東'.repeat(250), artist: 'x'.repeat(250), album: '🎵'.repeat(99) },
    ]);

    const sent = car.bus.frames.filter(
      ({ from, message }) => from === 'bridge' && message.dst === Address.GT,
    );
    expect(Math.max(...sent.map(({ hex }) => hex.split(' ').length))).toBeLessThanOrEqual(37);
    expect(car.monitor.rows[1]).toBe('x'.repeat(40));
  });
});
