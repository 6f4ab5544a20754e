import * as z from 'zod/mini';

import { commandLine, optionalSetting, section, setting, text, wholeNumber } from '../setting.js';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
const MAX_OWN_ACTORS = 32;

const ownActor = z.strictObject({
  id: z
    .string()
    .check(
      z.regex(/^[\w-]+$/, 'expected letters, digits, - and _'),
      z.meta({ description: 'Its name in the inspector.', example: 'frost' }),
    ),
  module: text.check(
    z.meta({
      description:
        'An ES module whose default export is a machine, or makes one. Relative to this file.',
      example: 'frost-warning.mjs',
    }),
  ),
  input: optionalSetting(z.record(z.string(), z.unknown()), { below: 3 }, "The machine's input."),
});

export const applianceConfig = {
  daemon: section('The process itself.', {
    state_dir: optionalSetting(
      text,
      '/var/lib/dashbridge',
      'Where settings, state and recordings are kept.',
    ),
    log_level: setting(z.enum(LOG_LEVELS), 'info', 'The least that is logged.'),
  }),
  power: section('What happens when the bus falls asleep, 60 s after its last frame.', {
    enable_line: optionalSetting(
      text,
      '/sys/class/leds/ibus-enable/brightness',
      "A file that sets the transceiver's enable pin: 1 while the bus is awake, then 0.",
    ),
    sleep_command: optionalSetting(commandLine, ['systemctl', 'poweroff'], 'Run once each time.'),
    delay_s: setting(wholeNumber(0, 86_400), 2, 'Further seconds to wait before both.'),
    unplugged_s: setting(
      wholeNumber(1, 86_400),
      900,
      'Seconds without the adapter after which the bridge sleeps all the same.',
    ),
  }),
  actors: setting(
    z.array(ownActor).check(z.maxLength(MAX_OWN_ACTORS)),
    [],
    'Your own actors, run under the supervisor.',
  ),
};
