import {
  cardNamedIn,
  type Direction,
  holderOf,
  type SoundCard,
  soundCards,
} from '../sound-cards.js';
import { inDecibels, type Trial, tryMicrophone, trySpeaker } from '../sound-trial.js';
import { hasTool } from '../tool.js';
import { type Finding, verdicts } from './finding.js';
import type { HostFiles } from './host-files.js';

const SOUND_SERVERS = ['pipewire', 'wireplumber', 'pulseaudio'];
const CHOOSE = 'Choose one with "sudo dashbridge setup"';

export function checkSoundServers(files: HostFiles): Finding {
  const { ok, warning } = verdicts('Rival sound server');
  const running = new Set(files.processes().map(({ name }) => name));
  const rivals = SOUND_SERVERS.filter((name) => running.has(name));
  if (rivals.length === 0) return ok('none is running');
  const units = rivals.map((name) => (name === 'wireplumber' ? name : `${name} ${name}.socket`));
  return warning(
    `${rivals.join(' and ')} may take the phone and the sound card from BlueALSA`,
    `sudo systemctl --global mask ${units.join(' ')}, then reboot`,
  );
}

function verdictsFor(direction: Direction) {
  const verdict = verdicts(direction === 'playback' ? 'Speaker' : 'Microphone');
  // Without a microphone there is still music.
  return { ...verdict, unusable: direction === 'playback' ? verdict.fault : verdict.warning };
}

const choicesAmong = (cards: SoundCard[]): string =>
  `${CHOOSE}: ${cards.map(({ device }) => device).join(', ')}`;

/** What the list of cards alone says about an ALSA name. */
export function checkAlsaDevice(files: HostFiles, direction: Direction, device: string): Finding {
  const { ok, unusable } = verdictsFor(direction);
  const cards = soundCards(files, direction);
  if (cards.length === 0)
    return unusable(
      `no sound card offers ${direction}`,
      'Plug in a USB sound card; docs/wiring.md shows the wiring.',
    );
  const named = cardNamedIn(device);
  if (
    named === undefined ||
    cards.some(({ number, id }) => named === id || named === String(number))
  )
    return ok(device);
  return unusable(`${device} names no card that offers ${direction}`, choicesAmong(cards));
}

/** Opens the device: plays silence, or records for a second. `servicePid` is the running bridge's. */
export async function checkSoundDevice(
  files: HostFiles,
  direction: Direction,
  device: string,
  servicePid?: number,
): Promise<Finding> {
  const { skipped, unusable } = verdictsFor(direction);
  const listed = checkAlsaDevice(files, direction, device);
  if (!hasTool(direction === 'playback' ? 'aplay' : 'arecord'))
    return listed.status === 'ok'
      ? skipped(`${device} cannot be tried without alsa-utils`)
      : listed;

  const trial: Trial & { peak?: number } = await (direction === 'playback'
    ? trySpeaker(device, 'silence')
    : tryMicrophone(device, 1));
  const cards = soundCards(files, direction);
  if (trial.opened) {
    const level = trial.peak === undefined ? '' : `, and hears ${inDecibels(trial.peak)}`;
    const card = cards.find(({ number }) => number === trial.card);
    return checkCard(direction, device, card, cards, `opens${level}`);
  }
  if (!trial.isBusy) {
    const remedy =
      listed.status === 'ok' || !('remedy' in listed) ? choicesAmong(cards) : listed.remedy;
    return unusable(`${device} does not open (${trial.cause})`, remedy);
  }

  const named = cardNamedIn(device);
  const holders = cards
    .filter(({ id, number }) => [undefined, id, String(number)].includes(named))
    .map((card) => ({ card, pid: holderOf(files, card, direction) ?? 0 }))
    .filter(({ pid }) => pid > 0);
  const own = holders.find(({ pid }) => files.processStatus(pid, 'PPid') === String(servicePid));
  if (own) return checkCard(direction, device, own.card, cards, 'is in use by the bridge');
  const other = holders[0] && files.processStatus(holders[0].pid, 'Name');
  if (other === undefined && servicePid !== undefined)
    return skipped(`${device} is in use, perhaps by the bridge`);
  return unusable(
    `${device} is in use by ${other ?? 'another program'}`,
    'Stop that program: a card takes one at a time.',
  );
}

/** A name such as `default` leads to the first card, and on a Pi that is not the one wired to the car. */
function checkCard(
  direction: Direction,
  device: string,
  card: SoundCard | undefined,
  cards: SoundCard[],
  outcome: string,
): Finding {
  const { ok, warning, unusable } = verdictsFor(direction);
  const named = cardNamedIn(device);
  if (!card) return ok(`${device} ${outcome}`);
  if (named === undefined && card.kind === 'hdmi')
    return unusable(
      `${device} leads to HDMI (${card.description}), which the car cannot hear`,
      choicesAmong(cards),
    );
  if (named === undefined && card.kind !== 'usb' && cards.some(({ kind }) => kind === 'usb'))
    return warning(
      `${device} leads to ${card.description}, and not to the USB card`,
      choicesAmong(cards),
    );
  if (named === String(card.number) && cards.length > 1)
    return warning(
      `${device} ${outcome}, but cards' numbers can change at a boot`,
      `Name it ${card.device}.`,
    );
  return ok(`${device} (${card.description}) ${outcome}`);
}
