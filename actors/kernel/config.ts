import * as z from 'zod/mini';

import { optionalSetting, section, setting, text } from './setting.js';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;

export const kernelConfig = {
  daemon: section('The process itself.', {
    state_dir: optionalSetting(
      text,
      '/var/lib/dashbridge',
      'Where settings, state and recordings are kept.',
    ),
    log_level: setting(z.enum(LOG_LEVELS), 'info', 'The least that is logged.'),
  }),
};
