import * as z from 'zod/mini';

import { optionalSetting, section, setting, text } from '../setting.js';

export const videoConfig = {
  video: section('Videos on the board monitor. They need mpv and ffprobe.', {
    folder: optionalSetting(text, '/media/videos', 'Unset, there is no Video menu.'),
    play_mode: setting(
      z.enum(['stop', 'repeat', 'loop', 'through']),
      'through',
      'After a video: stop, repeat it, loop the folder, or play through to its last video.',
    ),
    blank_while_moving: setting(
      z.boolean(),
      true,
      'Whether the picture goes, and the map returns, while the car moves. The sound plays on.',
    ),
    standard: setting(
      z.enum(['pal', 'ntsc']),
      'pal',
      'The signal that is wired to the monitor. The wrong one rolls the picture.',
    ),
    aspect: setting(z.enum(['16:9', '4:3']), '16:9', 'The shape of the monitor.'),
    screen: setting(
      z.enum(['drm', 'auto', 'none']),
      'drm',
      '"drm" needs no desktop; "auto" opens a window if it can; "none" shows nothing.',
    ),
    drm_connector: optionalSetting(
      text,
      'Composite-1',
      'The DRM connector. Unset, the first in use.',
    ),
    drm_mode: optionalSetting(text, '720x576', 'The DRM mode. Unset, the one that it prefers.'),
    hardware_decoding: setting(
      text,
      'v4l2m2m-copy',
      'mpv\'s --hwdec, or "no". What the hardware cannot decode is decoded in software.',
    ),
    audio_device: optionalSetting(
      text,
      'alsa/default',
      'A name from "mpv --audio-device=help", or "none". Unset, the ALSA device of the music.',
    ),
    mpv_options: setting(
      z.array(text),
      [],
      'Further options for mpv, such as "--deinterlace=yes".',
    ),
  }),
};

export const videoSaved = {
  video: z.object({
    bookmarks: z._default(
      z.array(z.object({ path: z.string(), positionMs: z.number().check(z.gte(0)) })),
      [],
    ),
  }),
};
