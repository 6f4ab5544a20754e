import * as z from 'zod/mini';

import {
  commandLine,
  optionalSetting,
  section,
  setting,
  text,
  wholeNumber,
} from '../../setting.js';

export const telephoneConfig = {
  telephone: section('Calls. They are switched on and off by settings.hands_free.', {
    microphone: setting(text, 'default', 'The ALSA device that the microphone is on.'),
    speaker: optionalSetting(
      text,
      'plughw:CARD=Device',
      'The ALSA device for calls. Unset, it is bluetooth.alsa_device.',
    ),
    echo_cancellation: setting(
      z.boolean(),
      true,
      "Take the speaker's echo, and road noise, out of the microphone's sound.",
    ),
    phonebook: setting(z.boolean(), true, "Read the phone's contacts and recent calls."),
    mute_command: optionalSetting(
      commandLine,
      ['pinctrl', 'set', '17', 'op', 'dh'],
      "Pulls the radio's mute wire for a call. It needs unmute_command.",
    ),
    unmute_command: optionalSetting(
      commandLine,
      ['pinctrl', 'set', '17', 'op', 'dl'],
      'Lets go of the mute wire: after a call, at start and at shutdown.',
    ),
  }).check(
    z.refine(({ mute_command, unmute_command }) => !mute_command === !unmute_command, {
      error: 'set both mute_command and unmute_command, or the radio could be left muted',
    }),
  ),
};

export const telephoneSaved = {
  hands_free: z.object({ speaker_gain: z._default(wholeNumber(0, 15), 12) }),
};
