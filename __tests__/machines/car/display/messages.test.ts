import { describe, expect, test } from '@jest/globals';

import { Address } from '../../../../protocols/ibus/address.js';
import { textsTo } from '../../../support/bare-car.js';
import { driving } from '../../../support/story.js';

const BRIEF = {
  type: 'display.message',
  by: 'test',
  text: 'Obstacle at 40 cm',
  short: '40 cm',
  forMs: 3_000,
};
const STANDING = { type: 'display.message', by: 'test', text: { en: 'No sound', de: 'Kein Ton' } };

describe.each([
  ['e46-cd53', '40 cm'],
  ['e39-mid', '40 cm'],
  ['e46-mir', '40 cm'],
  ['e39-iris', '40 cm'],
  ['e39-mk4', 'Obstacle at 40 cm'],
])('in the %s', (name, brief) => {
  const lineIn = (car) => (name === 'e39-mk4' ? car.monitor.header[5] : car.radio.display);

  test.each([
    ['changer', name === 'e39-mk4' ? 'Simulated phone' : 'First Song '],
    ['tuner', name === 'e39-mk4' ? '' : 'FM 101.3'],
  ])('a brief message shows on the %s, and goes by itself', (source, after) => {
    const { car, each, send, wait } = driving({ car: name });
    each(car.radio.select, source);
    send(BRIEF, 1_000);
    expect(lineIn(car)).toBe(brief);

    wait(3_000);
    expect(lineIn(car)).toBe(after);
  });

  test("a standing message takes the title's place, in the menu's language, until it is taken back", () => {
    const { car, send } = driving({ car: name, config: { settings: { language: 'de' } } });
    send(STANDING, 1_000);
    expect(car.radio.display).toBe('Kein Ton');

    send({ ...STANDING, text: null }, 1_000);
    expect(car.radio.display).toContain('First Song');
  });
});

test.each([
  ['the map', (car) => car.monitor.open('map')],
  ['the TV', (car) => car.monitor.open('tv')],
  ['the tone menu', (car) => car.monitor.press('tone')],
])('no message covers %s', (_, open) => {
  const { bridge, car, each, sentAfter } = driving({ car: 'e38-mk2' });
  each(open, car);

  expect(
    textsTo(
      Address.GT,
      sentAfter(
        () => [STANDING, { ...BRIEF, by: 'other' }].forEach((message) => bridge.send(message)),
        4_000,
      ),
    ),
  ).toEqual([]);
});

test('control codes in a message never reach the display', () => {
  const { car, send } = driving();
  send({ ...BRIEF, text: 'a\x06b\x00c' });

  expect(car.radio.display).toBe('abc');
});

describe('the settings for titles', () => {
  test.each(['e46-cd53', 'e39-mid'])(
    "with titles off, the %s keeps the radio's text around the menu",
    (name) => {
      const { car, each, send } = driving({
        car: name,
        config: { settings: { show_titles: false } },
      });
      expect(car.radio.display).toMatch(/^CD \d-01/);

      each(send, { type: 'menu.key', key: 'select' });
      expect(car.radio.display).toBe('Top 8');
      each(send, { type: 'menu.key', key: 'back' });
      expect(car.radio.display).toMatch(/^CD \d-01/);
    },
  );

  test('with titles off, a monitor keeps the trip and the way into the menu', () => {
    const { car } = driving({ car: 'e38-mk2', config: { settings: { show_titles: false } } });

    expect([...car.monitor.rows.slice(0, 3), car.monitor.rows[7]]).toEqual(['', '', '', 'Menu']);
  });

  test('a title that scrolls once then rests at its start, and the next one scrolls again', () => {
    const { car, phone, sentAfter } = driving({ config: { settings: { scroll_titles: 'once' } } });
    const texts = (action) => textsTo(Address.IKE, sentAfter(action, 40_000));
    const first = texts(() =>
      phone.player.load([{ title: 'Blue Lines', artist: 'Mia' }, { title: 'Green Fields' }]),
    );
    expect(first.filter((text) => text === 'Lines - Mia')).toHaveLength(1);
    expect(car.radio.display).toBe('Blue Lines ');

    expect(texts(() => car.wheel.tap('next'))).toContain('reen Fields');
  });
});

describe('the talk key', () => {
  test.each([true, false])(
    'plays and pauses where the setting is on (hands-free: %s)',
    (hands_free) => {
      const { phone, tap } = driving({
        config: { settings: { talk_key_plays: true, hands_free } },
      });

      expect([1, 2].map(() => (tap('talk'), phone.player.status))).toEqual(['paused', 'playing']);
    },
  );

  test('leaves the music alone by default', () => {
    const { phone, tap } = driving();
    tap('talk');

    expect(phone.player.status).toBe('playing');
  });

  test('still answers a call', () => {
    const { calls, ring, tap, events } = driving({
      config: { settings: { talk_key_plays: true } },
    });
    ring();
    tap('talk');

    expect([calls.phase, events('car.control')]).toEqual(['active', []]);
  });
});
