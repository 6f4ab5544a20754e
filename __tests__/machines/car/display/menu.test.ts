import { describe, expect, test } from '@jest/globals';

import { parked, playing } from '../../../support/story.js';

const [BACK, SELECT, PLAY_PAUSE] = [1, 2, 3];

function inMenu(options = {}) {
  const simulation = playing({ car: 'e38-mk2', ...options });
  const { car, each } = simulation;
  each(car.monitor.press, 'knob');
  return Object.assign(simulation, { choose: (...rows) => each(car.monitor.choose, ...rows) });
}

describe('on a single-line radio', () => {
  function cd53() {
    const simulation = playing();
    const { car, each } = simulation;
    const goTo = (row) => {
      for (let tries = 0; tries < 20 && !car.radio.display.startsWith(row); tries++)
        each(car.wheel.tap, 'next');
      expect(car.radio.display).toContain(row);
    };
    return Object.assign(simulation, { goTo });
  }

  test('the presets and the wheel change a setting, and skip no track', () => {
    const { car, phone, each, goTo } = cd53();
    each(car.radio.press, SELECT);
    goTo('Settings');
    each(car.radio.press, SELECT);
    goTo('Autoplay on');
    each(car.radio.press, SELECT);
    expect(car.radio.display).toBe('Autoplay of');

    each(car.radio.press, BACK, BACK);
    expect([car.radio.display, phone.player.trackNumber]).toEqual(['First Song ', 1]);
  });

  test('the same preset works twice in a row', () => {
    const { car, phone, each } = cd53();
    each(car.radio.press, PLAY_PAUSE);
    expect(phone.player.status).toBe('paused');

    each(car.radio.press, PLAY_PAUSE);
    expect(phone.player.status).toBe('playing');
  });

  test('a forgotten menu closes, and gives the wheel back', () => {
    const { car, phone, clock, each } = cd53();
    each(car.radio.press, SELECT);
    clock.advance(45_000);
    each(car.wheel.tap, 'next');

    expect(phone.player.trackNumber).toBe(2);
  });
});

test('on a MID the soft keys lead to the trip data', () => {
  const { car, each } = playing({ car: 'e39-mid' });
  each(car.drive, 120, 120);
  each(car.mid.press, 'Menu', '<', '<', '<');
  expect(car.radio.display).toBe('Trip');

  each(car.mid.press, 'OK');
  expect(car.radio.display).toBe('120 km/h');
});

describe('devices', () => {
  test('a second phone is paired, chosen and forgotten', () => {
    const { car, phone, clock, each, choose } = inMenu();
    const second = phone.nearby.addPhone({ name: 'Kim' });
    choose('Devices', 'Pair');
    expect(car.monitor.rows[0]).toBe('Stop pairing');
    each(second.pair, undefined);
    clock.advance(3_000);
    expect(second.isPaired).toBe(true);

    choose('Kim', 'Connect');
    clock.advance(3_000);
    expect(car.monitor.rows.slice(1, 3).sort()).toEqual(['* Kim', 'Simulated phon']);
    expect(second.player.status).toBe('playing');

    choose('* Kim', 'Forget');
    expect(car.monitor.rows.join()).not.toContain('Kim');
  });

  test('the phone is disconnected', () => {
    const { phone, choose } = inMenu();
    choose('Devices', '* Simulated', 'Disconnect');

    expect(phone.isConnected).toBe(false);
  });
});

describe('settings', () => {
  test('German is chosen, shown and saved, and nothing else is', () => {
    const { bridge, car, choose } = inMenu();
    choose('Settings', 'Lang.');

    expect([car.monitor.heading, car.monitor.rows[0], car.monitor.rows[7]]).toEqual([
      'Einstellungen',
      'Spr. Deutsch',
      'Zurück',
    ]);
    expect(bridge.latest('store.changed').state.settings).toEqual({ language: 'de' });
  });

  test('those saved come before those configured', () => {
    const { bridge } = parked({
      config: { settings: { language: 'en', lock_at_kmh: 20 } },
      saved: { settings: { language: 'de' } },
    });

    expect(bridge.latest('car.settings').settings).toMatchObject({
      language: 'de',
      lock_at_kmh: 20,
    });
  });

  test('scrolling steps from on through once to off, and each is saved', () => {
    const { bridge, choose } = inMenu();
    const saved = () => bridge.latest('store.changed').state.settings;
    choose('Settings', 'Scrolling on');
    expect(saved()).toEqual({ scroll_titles: 'once' });

    choose('Scrolling once');
    expect(saved()).toEqual({ scroll_titles: false });
  });

  test('a number steps through its choices, on a later sheet', () => {
    const { bridge, choose } = inMenu({ config: { settings: { indicator_flashes: 4 } } });
    choose('Settings', 'More', 'Indicators 4', 'Indicators 5', 'Indicators off');

    expect(bridge.latest('car.settings').settings.indicator_flashes).toBe(3);
  });
});

test("another feature's page is listed, paged, and told what was chosen", () => {
  const { bridge, car, each, choose } = inMenu();
  const chosen = [];
  bridge.bus.register('menu.chosen', ({ page, index }) => chosen.push([page, index]));
  const items = Array.from({ length: 1_000 }, (_, index) => `Station ${index}`);
  each((event) => bridge.send(event), {
    type: 'menu.page',
    page: 'web',
    title: { en: 'Stations', de: 'Sender' },
    items,
  });
  choose('Stations', 'More', 'Station 8');

  expect(chosen).toEqual([['web', 8]]);
  expect(car.monitor.rows[0]).toBe('First Song');
});
