import * as z from 'zod/mini';

import { section, setting } from '../../setting.js';

export const profilesConfig = {
  spp: section('A Bluetooth serial port.', {
    ibus: setting(
      z.boolean(),
      false,
      'Lets paired devices read the I-Bus. They can never write to it.',
    ),
  }),
  hid: section('Bluetooth keys. Both need bluetoothd to run with "-P input".', {
    media_keys: setting(
      z.boolean(),
      false,
      "The wheel's next and previous are media keys for a phone or a tablet.",
    ),
    video_remote: setting(
      z.boolean(),
      false,
      'A paired remote control or keyboard works the video player.',
    ),
  }),
};
