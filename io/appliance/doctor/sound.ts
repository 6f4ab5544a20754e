import { type Finding, verdicts } from './finding.js';
import type { HostFiles } from './host-files.js';

const SOUND_SERVERS = ['pipewire', 'wireplumber', 'pulseaudio'];

export function checkSoundServers(files: HostFiles): Finding {
  const { ok, warning } = verdicts('Rival sound server');
  const running = new Set(
    files
      .list('/proc')
      .filter((name) => /^\d+$/.test(name))
      .map((pid) => files.read(`/proc/${pid}/comm`)),
  );
  const rivals = SOUND_SERVERS.filter((name) => running.has(name));
  if (rivals.length === 0) return ok('none is running');
  const units = rivals.map((name) => (name === 'wireplumber' ? name : `${name} ${name}.socket`));
  return warning(
    `${rivals.join(' and ')} may take the phone and the sound card from BlueALSA`,
    `sudo systemctl --global mask ${units.join(' ')}, then reboot`,
  );
}

/** `device` is an ALSA name. Only one that names a card, such as `plughw:1` or `hw:CARD=Device`, can be checked. */
export function checkAlsaDevice(
  files: HostFiles,
  direction: 'playback' | 'capture',
  device: string,
): Finding {
  const verdict = verdicts(direction === 'playback' ? 'Speaker' : 'Microphone');
  // Without a microphone there is still music.
  const missing = direction === 'playback' ? verdict.fault : verdict.warning;
  const numbers = (files.read('/proc/asound/pcm') ?? '')
    .split('\n')
    .filter((line) => line.includes(`: ${direction} `))
    .map((line) => parseInt(line, 10));
  const cards = [...new Set(numbers)].map((number) => ({
    number,
    id: files.read(`/proc/asound/card${number}/id`) ?? String(number),
  }));
  if (cards.length === 0)
    return missing(
      `no sound card offers ${direction}`,
      'Plug in a USB sound card; docs/wiring.md shows the wiring.',
    );

  const choices = cards.map(({ id }) => `plughw:${id}`).join(', ');
  const card = /^(?:(?:plug)?hw|sysdefault|default|dmix|dsnoop|front):(?:CARD=)?([^,]+)/.exec(
    device,
  )?.[1];
  if (
    card === undefined ||
    cards.some(({ number, id }) => card === id || card === String(number))
  ) {
    return verdict.ok(`${device} (cards: ${choices})`);
  }
  return missing(
    `${device} names no card that offers ${direction}`,
    `Name one of these in the config: ${choices}`,
  );
}
