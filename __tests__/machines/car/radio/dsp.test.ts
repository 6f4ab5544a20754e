import { describe, expect, test } from '@jest/globals';

import { simulatedBridge } from '../../../../sim/simulated-bridge.js';

const [DIGITAL, ANALOGUE] = ['68 04 6A 36 A0 90', '68 04 6A 36 A1 91'];
const [STOP, PAUSE, PLAY] = ['01', '02', '03'].map((request) => `68 18 38 ${request} 00`);

function onBareWire(config) {
  const { bridge, car, clock } = simulatedBridge({ strict: true, car: 'bare', config });
  /** The choices of input that the bridge sends after something has happened. */
  const after = (...steps) => {
    const start = car.bus.frames.length;
    for (const step of steps) {
      if (typeof step === 'string') car.bus.say(step);
      else bridge.send({ type: 'settings.change', changes: step });
      clock.advance(500);
    }
    return car.bus.frames
      .slice(start)
      .filter(({ from, message }) => from === 'bridge' && message.type === 'dspSource')
      .map(({ hex }) => hex);
  };
  after('80 BF 11 03');
  return after;
}

describe("a DSP amplifier's input", () => {
  test.each([{ radio: { spdif: true } }, { settings: { dsp_input: 'digital' } }])(
    "is the radio's during a traffic announcement, with %j",
    (config) => {
      const after = onBareWire(config);
      expect(after(PLAY)).toEqual([DIGITAL]);
      expect(after('68 6A 36 AF', PAUSE, '68 6A 36 A1')).toEqual([]);
      expect(after(PLAY)).toEqual([DIGITAL]);
    },
  );

  test('is held to analogue for a bridge that is wired so', () => {
    const after = onBareWire({ settings: { dsp_input: 'analogue' } });
    expect(after(PLAY)).toEqual([ANALOGUE]);
    expect(after('68 FF 36 A0')).toEqual([ANALOGUE]);
    expect(after('68 6A 36 A1', STOP, '68 FF 36 A0')).toEqual([]);
  });

  test('follows the menu at once, which comes before radio.spdif', () => {
    const after = onBareWire({ radio: { spdif: true } });
    after(PLAY);
    expect(after({ dsp_input: 'off' })).toEqual([ANALOGUE]);
    expect(after(STOP, PLAY, '68 6A 36 A1')).toEqual([]);
    expect(after({ dsp_input: 'digital' })).toEqual([DIGITAL]);
  });

  test('is chosen again for an amplifier that starts after the radio', () => {
    const { car, clock } = simulatedBridge({
      strict: true,
      car: 'e39-mk4',
      config: { settings: { dsp_input: 'digital' } },
    });
    car.ignition('on');
    car.radio.select('changer');
    clock.advance(5_000);
    expect(car.amplifierInput()).toBe('changer');

    car.radio.select('fm');
    clock.advance(1_000);
    expect(car.amplifierInput()).toBe('analogue');
  });
});
