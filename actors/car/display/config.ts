import * as z from 'zod/mini';

import { section, setting, wholeNumber } from '../../setting.js';

const off = (description: string) => setting(z.boolean(), false, description);
const on = (description: string) => setting(z.boolean(), true, description);

const settings = {
  language: setting(
    z.enum(['auto', 'de', 'en', 'es', 'et', 'fr', 'it', 'nl', 'pl', 'ru']),
    'auto',
    "The language of the menu; auto takes the cluster's.",
  ),
  autoplay: on('Start the music when a phone connects while the changer is selected.'),
  show_titles: on("Show the track's title. Off, only the menu and callers are shown."),
  scroll_titles: setting(
    z.literal([true, 'once', false]),
    true,
    'Scroll a title that is too long for the display: again and again, once, or not at all.',
  ),
  cluster_titles: off('Show the title on a high cluster, or the track number on a low one.'),
  hands_free: on("Take calls through the car's speakers."),
  quiet_reverse: off('Lower the volume in reverse.'),
  gps_clock: off("Set the car's clock from GPS."),
  indicator_flashes: setting(wholeNumber(0, 8), 0, 'Flashes for one touch of the stalk; 0 is off.'),
  lock_at_kmh: setting(wholeNumber(0, 100), 0, 'The speed at which the doors lock; 0 is off.'),
  unlock_at_key_off: off('Unlock the doors when the ignition goes off.'),
  parking_lamps: off('Keep the front parking lamps lit while driving.'),
  welcome_lights: off('Light the parking lamps when the remote unlocks the car.'),
  follow_home_lights: off('Light the parking lamps for a while after leaving the car.'),
  talk_key_plays: off("Outside a call, play and pause with a tap of the wheel's talk key."),
  return_to_changer: on(
    'If the bridge starts after the radio has given up on the changer, press MODE to bring it back.',
  ),
  unlock_at_key_1: off('Unlock the doors when the key is turned back to position 1.'),
  fold_mirrors: off('Fold the mirrors of an E38, E39 or E53 when it is locked from outside.'),
  parking_distances: setting(
    z.enum(['off', 'cluster', 'display', 'both']),
    'off',
    "Where the parking sensors' distances are shown; display is the radio, MID or board monitor.",
  ),
  oil_temperature: off('Show the oil temperature of an E38, E39 or E53 with the trip data.'),
  monitor_off: off(
    'Switch the board monitor off on driving away, until one of its keys is pressed.',
  ),
  map_zoom: setting(
    z.literal([0, 100, 200, 500, 1000, 2000]),
    0,
    'Zoom the map out with speed, from this closest scale in metres; 0 is off.',
  ),
  dsp_input: setting(
    z.enum(['off', 'digital', 'analogue']),
    'off',
    'The input that a DSP amplifier is held to while the changer plays; off leaves it to the radio.',
  ),
};

export const displayConfig = {
  display: section('What the bridge draws on. It is detected unless it is named here.', {
    kind: setting(
      z.enum(['auto', 'radio', 'mid', 'mir', 'iris', 'monitor']),
      'auto',
      'The display: a single-line radio such as the CD53, a MID, a MIR, an IRIS or a board monitor.',
    ),
    layout: setting(
      z.enum(['auto', 'old', 'new', 'static']),
      'auto',
      "A board monitor's layout: old for MK1 to early MK3, new for later units, static for late MK4.",
    ),
    charset: setting(
      z.enum(['ascii', 'latin1', 'cyrillic']),
      'latin1',
      "A board monitor's letters. Choose cyrillic only with Russian firmware.",
    ),
  }),
  settings: section("The menu's settings, until they are changed in the car.", settings),
};

type WithoutDefaults = {
  [Key in keyof typeof settings]: z.ZodMiniOptional<(typeof settings)[Key]['def']['innerType']>;
};

export const displaySaved = {
  /** Only what was changed in the menu, so that the config still decides the rest. */
  settings: z.object(
    Object.fromEntries(
      Object.entries(settings).map(([key, { def }]) => [key, z.optional(def.innerType)]),
    ) as WithoutDefaults,
  ),
};
