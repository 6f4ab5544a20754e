import * as z from 'zod/mini';

import { parseAddress } from '../../protocols/ibus/address.js';
import { optionalSetting, section, setting, text } from '../setting.js';

const moduleName = z.string().check(
  z.refine((name) => parseAddress(name) !== undefined, {
    error: 'name a module by its abbreviation or address, such as "RAD" or "68"',
  }),
);

export const ibusConfig = {
  ibus: section('The adapter on the car bus.', {
    port: optionalSetting(text, '/dev/ttyUSB0', 'The serial device of the I-Bus adapter.'),
    cts: setting(
      z.boolean(),
      false,
      'Send only while CTS says that the bus is free, as it does on a Resler adapter.',
    ),
    sources: optionalSetting(
      z.array(moduleName),
      ['RAD', 'MFL', 'IKE'],
      'Act only on frames from these modules. Unset, every module counts.',
    ),
  }),
};
