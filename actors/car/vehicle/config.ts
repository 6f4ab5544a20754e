import * as z from 'zod/mini';

import { optionalSetting, section, text, wholeNumber } from '../../setting.js';

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en-US', { timeZone });
    return true;
  } catch {
    return false;
  }
}

export const vehicleConfig = {
  vehicle: section('The car itself. Its comfort options are under [settings].', {
    time_zone: optionalSetting(
      text.check(z.refine(isTimeZone, 'must name a time zone, such as Europe/Berlin')),
      'Europe/Berlin',
      "The zone in which settings.gps_clock sets the car's clock. Unset, it is this machine's.",
    ),
  }),
};

export const vehicleSaved = {
  /** The volume steps that are still to be given back. */
  quiet_reverse: z.object({ steps: z._default(wholeNumber(0, 15), 0) }),
  /** The bridge folded them, and has yet to unfold them. */
  mirrors: z.object({ folded: z._default(z.boolean(), false) }),
};
