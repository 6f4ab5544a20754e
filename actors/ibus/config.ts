import { optionalSetting, section, text } from '../kernel/setting.js';

export const ibusConfig = {
  ibus: section('The adapter on the car bus.', {
    port: optionalSetting(text, '/dev/ttyUSB0', 'The serial device of the I-Bus adapter.'),
  }),
};

export const ibusSaved = {};
