import * as z from 'zod/mini';

import { optionalSetting, section, setting, text } from '../setting.js';

/** At four bytes a character, this still fits the 248 bytes of a Bluetooth name. */
const MAX_NAME_LENGTH = 62;

export const bluetoothConfig = {
  bluetooth: section('The phone.', {
    phone: optionalSetting(
      z.enum(['bluez', 'sim', 'none']),
      'bluez',
      'Unset, it is "bluez", or "sim" with --sim.',
    ),
    name: setting(text.check(z.maxLength(MAX_NAME_LENGTH)), 'BMW', 'What phones call the car.'),
    adapter: optionalSetting(text, 'hci0', 'Its name or its address. Unset, it is the first one.'),
    alsa_device: setting(
      text,
      'default',
      'Where the phone\'s sound goes: one of the names that "aplay -L" lists.',
    ),
  }),
};

export const bluetoothSaved = {
  bluetooth: z.object({ recentPhones: z._default(z.array(z.string()), []) }),
};
