import type { HostFiles } from './doctor/host-files.js';

export type Direction = 'playback' | 'capture';

export interface SoundCard {
  number: number;
  id: string;
  /** Its ALSA name, which outlasts a change in the cards' order. */
  device: string;
  description: string;
  kind: 'usb' | 'hdmi' | 'other';
}

const PREFERENCE = ['usb', 'other', 'hdmi'];

/** The cards that can play or record, the likeliest to be wired to the car first. */
export function soundCards(files: HostFiles, direction: Direction): SoundCard[] {
  const cards = new Map<number, SoundCard>();
  for (const line of (files.read('/proc/asound/pcm') ?? '').split('\n')) {
    const [number = 0, pcm = 0] = line.split(/[-:]/, 2).map(Number);
    if (!line.includes(`: ${direction} `) || cards.has(number)) continue;
    const id = files.read(`/proc/asound/card${number}/id`) ?? String(number);
    const description =
      new RegExp(`^ *${number} \\[.*?\\]: .*? - (.*)`, 'm').exec(
        files.read('/proc/asound/cards') ?? '',
      )?.[1] ?? id;
    const isUsb = files.read(`/proc/asound/card${number}/usbid`) !== undefined;
    const kind = isUsb ? 'usb' : /hdmi/i.test(id + line) ? 'hdmi' : 'other';
    cards.set(number, {
      number,
      id,
      device: `plughw:CARD=${id}${pcm > 0 ? `,DEV=${pcm}` : ''}`,
      description,
      kind,
    });
  }
  return [...cards.values()].sort(
    (first, second) => PREFERENCE.indexOf(first.kind) - PREFERENCE.indexOf(second.kind),
  );
}

/** The card's id or number in a name such as `plughw:1` or `hw:CARD=Device`. */
export function cardNamedIn(device: string): string | undefined {
  return /^(?:(?:plug)?hw|sysdefault|default|dmix|dsnoop|front|hdmi|iec958):(?:CARD=)?([^,]+)/.exec(
    device,
  )?.[1];
}

/** The process that has a card open. */
export function holderOf(
  files: HostFiles,
  { number }: SoundCard,
  direction: Direction,
): number | undefined {
  const folder = `/proc/asound/card${number}`;
  const streams = files
    .list(folder)
    .filter((name) => name.startsWith('pcm') && name.endsWith(direction.charAt(0)));
  const statuses = streams.map((name) => files.read(`${folder}/${name}/sub0/status`)).join('\n');
  const pid = /^owner_pid\s*: (\d+)/m.exec(statuses)?.[1];
  return pid === undefined ? undefined : Number(pid);
}
