import * as z from 'zod/mini';

import { optionalSetting, secret, section, setting, text, wholeNumber } from '../setting.js';

export const USUAL_BAUD_RATE = 115_200;

/** Text that an AT command can carry. */
function carried(least: number, most: number) {
  const fits = (value: string): boolean =>
    Buffer.byteLength(value) >= least && Buffer.byteLength(value) <= most;
  return z
    .string()
    .check(
      z.regex(/^[^,\r\n\0]*$/, 'an AT command cannot carry a comma or a line end'),
      z.refine(fits, `must be ${least} to ${most} bytes long`),
    );
}

export const moduleConfig = {
  module: section('A BK7239-class Wi-Fi module on a serial port.', {
    port: optionalSetting(text, '/dev/ttyUSB1', 'Its serial device.'),
    baud_rate: setting(wholeNumber(1_200, 4_000_000), USUAL_BAUD_RATE, 'The speed of that device.'),
    ssid: optionalSetting(carried(1, 32), 'Garage', 'A network to join.'),
    password: optionalSetting(
      secret(carried(1, 64)),
      'open-sesame',
      'The password of that network. Unset, the network is an open one.',
    ),
    auto_reconnect: setting(z.boolean(), true, 'Whether to join again after losing the network.'),
    hotspot_ssid: optionalSetting(carried(1, 31), 'My E46', 'A hotspot to offer.'),
    hotspot_password: optionalSetting(
      secret(carried(8, 64)),
      'change-this',
      'The password of that hotspot. Unset, anyone may join it.',
    ),
    hotspot_channel: optionalSetting(wholeNumber(1, 14), 6, 'The channel of that hotspot.'),
  }),
};
