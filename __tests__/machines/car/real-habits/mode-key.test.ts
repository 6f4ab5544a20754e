import { describe, expect, test } from '@jest/globals';

import { MAX_MODE_PRESSES } from '../../../../machines/car/radio/mode-key.js';
import { bareCar } from '../../../support/bare-car.js';
import { GARAGE, parked } from '../../../support/story.js';

const ENDED_ON_CHANGER = { radio: { on_changer: true } };
const modePresses = (frames) =>
  frames.filter(
    ({ message }) =>
      message.action === 'press' && (message.button === 'mode' || message.key === 0x0b),
  );

describe('after a late start', () => {
  /** The radio was left on the changer, and has given up on it by the time that the bridge is there. */
  function bootedLate(options) {
    const story = parked({ saved: ENDED_ON_CHANGER, ...options });
    story.car.bus.adapter.unplug();
    story.start(15_000);
    expect(story.car.radio.source).toBe('tuner');
    story.car.bus.adapter.plugIn();
    return story;
  }

  test.each(['e39-mid', 'e39-mk4', 'e39-tv'])(
    'the radio of the %s is brought back with one press',
    (name) => {
      const { car, phone, sentAfter } = bootedLate({ car: name });

      expect(modePresses(sentAfter(() => undefined, 20_000))).toHaveLength(1);
      expect([car.radio.source, phone.player.status]).toEqual(['changer', 'playing']);
    },
  );

  test.each([
    ['the setting is off', { config: { settings: { return_to_changer: false } } }, () => undefined],
    [
      'the last drive ended elsewhere',
      { saved: { radio: { on_changer: false } } },
      () => undefined,
    ],
    ['nothing was saved', { saved: {} }, () => undefined],
    ['the driver touches a key', {}, (car) => car.wheel.tap('volumeUp')],
    ['the car has no MODE key on the bus', { car: 'e46-cd53' }, () => undefined],
  ])('it is left alone when %s', (_, options, touch) => {
    const { car, wait, sentSince } = bootedLate({ car: 'e39-mid', ...options });
    wait(1_500);
    touch(car);
    wait(90_000);

    expect([modePresses(sentSince(0)), car.radio.source]).toEqual([[], 'tuner']);
  });

  test('a radio that does not follow is tried a few times, and not again at the next drive', () => {
    const { bus, play } = bareCar({ saved: ENDED_ON_CHANGER }).fitNavigation();
    bus.reply('18 80 10', '80 BF 11 03');

    expect(modePresses(play(1_000, '68 18 01', 50_000))).toHaveLength(MAX_MODE_PRESSES);
    expect(modePresses(play('80 BF 11 00', 5_000, '80 BF 11 03', '68 18 01', 50_000))).toEqual([]);
  });

  test('a radio that resumes by itself gets no press', () => {
    const { car, start, sentSince } = parked({ car: 'e39-mid', saved: ENDED_ON_CHANGER });
    start(30_000);

    expect([modePresses(sentSince(0)), car.radio.source]).toEqual([[], 'changer']);
  });

  test.each([
    ['the key', (car) => car.ignition('off'), true],
    ['the tuner', (car) => car.radio.select('tuner'), false],
    ["the radio's power key", (car) => car.radio.press('power'), false],
  ])('what is saved when %s ends the music', (_, end, on_changer) => {
    const { bridge, car, start, wait } = parked({ car: 'e39-mid' });
    start();
    end(car);
    wait(10_000);

    expect(bridge.latest('store.changed').state.radio).toEqual({ on_changer });
  });
});

describe('a call on the tuner', () => {
  function onTuner(options) {
    const story = parked(options);
    story.car.ignition('on');
    story.wait(8_000);
    return story;
  }

  test.each([
    ['e39-mid', 2],
    ['e39-mk4', 2],
    ['e39-tv', 3],
  ])(
    'switches the %s to the changer and back in %d presses, and starts no music',
    (name, presses) => {
      const { car, calls, ring, tap, wait, sentSince, events } = onTuner({ car: name });
      ring(GARAGE);
      tap('talk');
      wait(5_000);
      expect([car.radio.source, calls.phase, !!calls.voiceCodec]).toEqual([
        'changer',
        'active',
        true,
      ]);

      tap('talk');
      wait(10_000);
      expect([car.radio.source, modePresses(sentSince(0)).length]).toEqual(['tuner', presses]);
      expect(events('music.play')).toEqual([]);
    },
  );

  test('leaves the source that the driver chooses during the call', () => {
    const { car, calls, talk, wait, sentAfter } = onTuner({ car: 'e39-tv' });
    talk();
    wait(3_000);
    car.monitor.press('mode');
    wait(5_000);

    expect(modePresses(sentAfter(calls.hangUp, 10_000))).toEqual([]);
    expect(car.radio.source).toBe('tape');
  });

  test('needs no switch with a telephone speaker, and may then have the volume keys', () => {
    const { car, talk, wait, sentSince } = onTuner({
      car: 'e39-mk4',
      config: { telephone: { speaker: 'plughw:1' } },
    });
    talk();
    wait(5_000);

    expect(modePresses(sentSince(0))).toEqual([]);
    expect(car.telephone.shown.flags).toContain('handsFree');
  });

  test('with no MODE key tells the driver, in turns with the caller, until the changer plays', () => {
    const { car, calls, ring, tap, wait } = onTuner({ car: 'e46-cd53' });
    ring(GARAGE);
    expect(car.radio.display).toBe('Garage');
    tap('talk');
    wait(3_000);
    expect(car.radio.display).toBe('Select CD');
    wait(3_000);
    expect(car.radio.display).toBe('Garage');
    expect(car.telephone.shown.flags).not.toContain('handsFree');

    car.radio.select('changer');
    wait(3_000);
    expect([car.radio.display, calls.phase]).toEqual(['Garage', 'active']);
  });
});
