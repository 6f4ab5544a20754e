import * as z from 'zod/mini';

import { section, setting } from '../../kernel/setting.js';

export const radioConfig = {
  sim: section('The simulated car, with --sim.', {
    car: setting(z.enum(['e46-cd53']), 'e46-cd53', 'Which car.'),
    demo: setting(
      z.boolean(),
      true,
      'Whether a simulated driver turns the key and tries the buttons.',
    ),
  }),
};

export const radioSaved = {};
