import * as z from 'zod/mini';

import { section, setting } from '../../setting.js';

export const CAR_NAMES = [
  'e46-cd53',
  'e39-mid',
  'e39-mk4',
  'e38-mk2',
  'mini',
  'e46-mir',
  'e39-iris',
  'e39-tv',
  'e36-cd43',
] as const;

export const radioConfig = {
  radio: section('The CD changer that the bridge stands in for.', {
    spdif: setting(z.boolean(), false, 'The same as settings.dsp_input = "digital".'),
    long_status: setting(
      z.boolean(),
      false,
      'Answer in the long form of changers from about 2001, should a radio want it.',
    ),
  }),
  sim: section('The simulated car, with --sim.', {
    car: setting(z.enum(CAR_NAMES), 'e46-cd53', 'Which car.'),
    demo: setting(
      z.boolean(),
      true,
      'Whether a simulated driver turns the key and tries the buttons.',
    ),
  }),
};

export const radioSaved = {
  /** Whether the changer is the source, or was when the key was taken out. */
  radio: z.object({ on_changer: z.boolean() }),
};
