import * as z from 'zod/mini';

import { optionalSetting, section } from '../kernel/setting.js';

export const bluetoothConfig = {
  bluetooth: section('The phone.', {
    phone: optionalSetting(
      z.enum(['bluez', 'sim', 'none']),
      'bluez',
      'Unset, it is "bluez", or "sim" with --sim.',
    ),
  }),
};

export const bluetoothSaved = {};
