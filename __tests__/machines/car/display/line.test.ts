import { describe, expect, test } from '@jest/globals';

import { Address } from '../../../../protocols/ibus/address.js';
import { hexOf, parked, playing } from '../../../support/story.js';

const texts = (frames, dst) =>
  frames.flatMap(({ message }) =>
    message.type === 'titleText' && message.dst === dst ? [message.text] : [],
  );
const announce = (src) => ({ type: 'pong', src, dst: Address.LOC, justStarted: true, variant: 0 });

describe('a single-line radio', () => {
  test('scrolls title and artist a letter at a time, and starts again', () => {
    const { phone, sentAfter } = playing();
    const frames = sentAfter(
      () => phone.player.load([{ title: 'Blue Lines', artist: 'Mia' }]),
      7_000,
    );

    expect(texts(frames, Address.IKE)).toEqual([
      ...['Blue Lines ', 'lue Lines -', 'ue Lines - ', 'e Lines - M'],
      ...['Lines - Mia', 'Blue Lines '],
    ]);
  });

  test.each([
    ['Björk', 'Bjork'],
    ['Кино', 'Kino'],
    ['東京', 'DongJing'],
    ['🎵', ':musical_no'],
    ['a\x06b\x00c\r\nd', 'abc d'],
  ])('shows %j as %j', (title, shown) => {
    const { car, phone, each } = playing();
    each(phone.player.load, [{ title }]);

    expect(car.radio.display).toBe(shown);
  });

  test('stands still where scrolling is turned off', () => {
    const { sentAfter } = playing({ config: { settings: { scroll_titles: false } } });

    expect(
      new Set(
        texts(
          sentAfter(() => undefined, 20_000),
          Address.IKE,
        ),
      ),
    ).toEqual(new Set(['First Song ']));
  });

  test("puts the title back after the radio's own text", () => {
    const { car, clock } = playing({ config: { settings: { scroll_titles: false } } });
    car.bus.send('68 05 18 38 00 00 4D');
    clock.advance(80);
    expect(car.radio.display).toMatch(/^CD/);

    clock.advance(200);
    expect(car.radio.display).toBe('First Song ');
  });

  test('gives the line back to the tuner', () => {
    const { car, sentAfter } = playing();
    const frames = sentAfter(() => car.radio.select('tuner'), 20_000);

    expect(texts(frames, Address.IKE)).toEqual(['']);
    expect(car.radio.display).toBe('FM 101.3');
  });

  test('keeps the line when the radio talks to a graphics stage that is not there', () => {
    const { car, each } = playing();
    each(car.bus.send, '68 04 3B 46 0E 1F');
    each(car.wheel.tap, 'next');

    expect(car.radio.display).toBe('Second Song');
  });

  test('says when there is no phone', () => {
    const { car, phone, clock } = playing();
    phone.leave();
    clock.advance(30_000);

    expect(car.radio.display).toBe('No phone');
  });
});

describe.each(['e46-cd53', 'e39-mid', 'e39-mk4', 'e38-mk2', 'mini'])('the %s', (name) => {
  test('shows a caller, and the title again afterwards', () => {
    const { bridge, car, each } = playing({ car: name });
    const show = (text) => bridge.send({ type: 'display.caller', text });
    each(show, 'Zoë');
    expect(car.radio.display).toBe('Zoe');

    each(show, null);
    expect(car.radio.display).toContain('First Song');
  });

  test('is not kept awake with the key out', () => {
    const { bridge, car, clock, sentAfter } = playing({ car: name });
    car.ignition('off');
    clock.advance(100);

    expect(hexOf(sentAfter(() => undefined, 3_600_000))).toEqual([]);
    expect(bridge.latest('ibus.state').state).toBe('asleep');
  });
});

describe('a MID', () => {
  test('is never sent IRIS text, although the radio writes to an IRIS', () => {
    const { car, sentAfter } = playing({ car: 'e39-mid' });
    sentAfter(() => car.bus.send('68 0A E0 23 00 32 48 65 6C 6C 6F D1'), 40_000);

    expect(
      texts(
        car.bus.frames.filter(({ from }) => from === 'bridge'),
        Address.IRIS,
      ),
    ).toEqual([]);
  });

  test('keeps its titles and keys with hands-free off', () => {
    const { car } = playing({ car: 'e39-mid', config: { settings: { hands_free: false } } });

    expect(car.radio.display).toBe('First Song ');
    expect(car.mid.labels.slice(0, 3)).toEqual(['Stop', '    ', 'Menu']);
  });

  test('is left alone while it shows the on-board computer', () => {
    const { car, each, sentAfter } = playing({ car: 'e39-mid' });
    each(car.mid.press, 'computer');
    expect(
      texts(
        sentAfter(() => undefined, 10_000),
        Address.MID,
      ),
    ).toEqual([]);

    expect(
      texts(
        sentAfter(() => car.mid.press('audio')),
        Address.MID,
      ),
    ).toEqual(['First Song ']);
  });
});

describe('the cluster', () => {
  const config = { settings: { cluster_titles: true } };

  test('shows each new title for a while, where the setting is on', () => {
    const { car, clock, each } = playing({ car: 'e39-mid', config });
    each(car.wheel.tap, 'next');
    expect(car.cluster.display).toBe('Second Song - The Ex');

    clock.advance(10_000);
    expect(car.cluster.display).toBe('');
  });

  test('shows the track number, if it has only two digits', () => {
    const { car, each, sentAfter } = playing({ config });
    each(car.bus.send, {
      type: 'coding',
      src: Address.IKE,
      dst: Address.GLO,
      cluster: 'low',
      language: 0,
      units: [],
    });

    const frames = hexOf(sentAfter(() => car.wheel.tap('next'), 10_000));
    expect(frames.filter((hex) => hex.startsWith('7F')).slice(-2)).toEqual([
      '7F 05 80 44 23 02 9F',
      '7F 05 80 44 20 00 9E',
    ]);
  });
});

describe('detection', () => {
  test.each([
    ['e46-cd53', { kind: 'radio' }],
    ['mini', { kind: 'radio' }],
    ['e39-mid', { kind: 'mid' }],
    ['e39-mk4', { kind: 'monitor', layout: 'static', videoModuleOnly: false }],
    ['e38-mk2', { kind: 'monitor', layout: 'old', videoModuleOnly: false }],
  ])('finds what the %s has', (car, displays) => {
    expect(playing({ car }).bridge.latest('car.displays')).toMatchObject({
      ...displays,
      detected: true,
    });
  });

  test('moves to an IRIS that wakes late, and clears the line that it leaves', () => {
    const { car, clock, sentAfter } = playing();
    clock.advance(60_000);
    const frames = sentAfter(() => car.bus.send(announce(Address.IRIS)));

    expect(texts(frames, Address.IKE).at(-1)).toBe('');
    expect(hexOf(frames)).toContainEqual(
      expect.stringMatching(/^68 10 E0 23 00 32 46 69 72 73 74/),
    );
  });

  const reply = (text) => ({
    type: 'diagnosticReply',
    src: Address.GT,
    dst: Address.DIA,
    result: 'accepted',
    data: [...Buffer.from(text)],
  });
  const identity = (index, software) => reply(`69429081001${index}1131050000000000${software}`);

  test.each([
    ['01', '10', 'old'],
    ['03', '99', 'old'],
    ['04', '59', 'old'],
    ['04', '60', 'new'],
    ['05', '02', 'static'],
    ['05', '03', 'new'],
    ['06', '39', 'new'],
    ['06', '40', 'static'],
  ])(
    'a graphics stage with index %s and software %s has the %s layout',
    (index, software, layout) => {
      const { bridge, car, each } = playing();
      each(car.bus.send, announce(Address.GT), identity(index, software));

      expect(bridge.latest('car.displays')).toMatchObject({ kind: 'monitor', layout });
    },
  );

  test('a monochrome graphics stage is a MIR, with one line', () => {
    const { car, each, sentAfter } = playing();
    each(car.bus.send, announce(Address.GT), identity('06', '10'));

    expect(hexOf(sentAfter(() => car.bus.send(reply('BMWM01S'))))).toContainEqual(
      expect.stringMatching(/^68 10 3B 23 40 30 46 69 72 73 74/),
    );
  });

  test('a video module without navigation is told to turn menus off in the way that it survives', () => {
    const { car, sentAfter } = playing();

    expect(hexOf(sentAfter(() => car.bus.send(announce(Address.GT))))).toContain(
      '3B 04 68 45 03 11',
    );
  });

  test('a graphics stage that never answers is asked for a while, and again when it announces', () => {
    const { car, sentAfter } = playing();
    const questions = (time) =>
      hexOf(sentAfter(() => car.bus.send(announce(Address.GT)), time)).filter(
        (hex) => hex === '3F 03 3B 00 07',
      );

    expect(questions(60_000)).toHaveLength(15);
    expect(questions(1_000)).toHaveLength(1);
  });

  test("is not misled by very late echoes of the bridge's own questions", () => {
    const { bridge, car, each } = playing();
    each(car.bus.send, 'F0 03 00 79 8A', 'F0 03 D0 5A 79', '3B 05 80 41 06 01 F8');

    expect(bridge.latest('car.displays').kind).toBe('radio');
  });

  test('the config overrides it', () => {
    const { car, each } = parked({ car: 'e39-mid', config: { display: { kind: 'radio' } } });
    each(car.ignition, 'on');
    each(car.radio.select, 'changer');

    expect(car.cluster.display).toBe('First Song ');
  });
});
