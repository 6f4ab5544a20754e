import { expect } from '@jest/globals';

import { dspMachine } from '../../../../machines/car/radio/catalogue.js';
import { heard, hexSent, settings } from '../vehicle/model-events.js';

const FRAMES = { digital: '68 04 6A 36 A0 90', analogue: '68 04 6A 36 A1 91' };
const changer = (selected, paused = false) => ({ type: 'car.changer', selected, paused });
const RADIO_CHOSE = { digital: heard('68 6A 36 A0'), analogue: heard('68 6A 36 A1') };
const AMPLIFIER_STARTED = heard('6A FF 02 01');

const heldTo = ({ context: { wanted, selected, paused } }) =>
  selected && !paused ? FRAMES[wanted] : undefined;

export const models = [
  {
    machine: dspMachine,
    inputs: [{ wanted: 'off' }, { wanted: 'digital' }, { wanted: 'analogue' }],
    events: [
      ...[changer(true), changer(true, true), changer(false), ...Object.values(RADIO_CHOSE)],
      ...[AMPLIFIER_STARTED, heard('6A FF 02 00')],
      ...['off', 'digital', 'analogue'].map((input) => settings({ dsp_input: input })),
    ],
    rests: ['released', 'digital', 'analogue'],
    check({ before, event, after, sent }) {
      const [was, is] = [before, after].map(heldTo);
      const isOverruled =
        event === AMPLIFIER_STARTED ||
        (event.type === 'ibus.dspSource' && event !== RADIO_CHOSE[after.context.wanted]);
      if (is) expect(hexSent(sent).at(-1)).toBe(is !== was || isOverruled ? is : undefined);
      // Another source is silent on the digital input.
      else expect(hexSent(sent)).not.toContain(FRAMES.digital);
      if (was === FRAMES.digital && !after.context.selected)
        expect(hexSent(sent)).toEqual([FRAMES.analogue]);
    },
  },
];
