import { resolve } from 'node:path';

import { notice } from '../../machines/kernel/events.js';
import type { Picture } from '../../machines/video/ports.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import type { Daemon } from '../daemon/daemon.js';

interface Screen {
  picture(): Promise<Picture | undefined>;
}

export async function start(daemon: Daemon): Promise<void> {
  const { bridge, config, routes, simulated } = daemon;
  const { folder } = config.video;
  if (folder === undefined && !simulated) return;
  const screen: Screen =
    folder === undefined
      ? (await import('../../sim/video/simulation.js')).simulateVideo(daemon)
      : await connectMpv(daemon, resolve(daemon.configFolder, folder));
  const { videoSubsystem } = await import('../../actors/video/subsystem.js');
  bridge.add(videoSubsystem(config));
  routes.set('/api/video/picture', async () => {
    const picture = await screen.picture();
    return picture
      ? { type: picture.mediaType, body: picture.bytes }
      : { status: 204, type: 'text/plain', body: '' };
  });
}

async function connectMpv({ bridge, config, soundCard }: Daemon, folder: string): Promise<Screen> {
  const [{ ffmpegCodecs }, { requirePrograms }, { mpvOutput }, { videoFolder }] = await Promise.all(
    [
      import('../../io/video/ffmpeg-decoders.js'),
      import('../../io/video/media-program.js'),
      import('../../io/video/mpv-output.js'),
      import('../../io/video/video-folder.js'),
    ],
  );
  const { video } = config;
  const output = mpvOutput(bridge.clock, ffmpegCodecs(bridge.clock), {
    screen: video.screen,
    drmConnector: video.drm_connector,
    drmMode: video.drm_mode,
    aspect: video.screen === 'drm' ? video.aspect : undefined,
    hardwareDecoding: video.hardware_decoding,
    audioDevice: video.audio_device ?? `alsa/${config.bluetooth.alsa_device}`,
    mpvOptions: video.mpv_options,
    soundCard,
  });
  bridge.connect('videoOutput', output);
  bridge.connect('videoFolder', videoFolder(folder));
  try {
    requirePrograms('mpv', 'ffprobe');
  } catch (error) {
    // Only a warning: videos play as soon as the program is installed.
    bridge.send(notice('warn', messageOf(error)));
  }
  return output;
}
