import { log, spinner } from '@clack/prompts';

import { type Direction, soundCards } from '../../io/appliance/sound-cards.js';
import {
  inDecibels,
  type Trial,
  tryMicrophone,
  trySpeaker,
} from '../../io/appliance/sound-trial.js';
import { printable } from '../../protocols/kernel/printable.js';
import type { Plan } from './plan.js';
import { agrees, askForName, choose } from './questions.js';

const SPEAKING_SECONDS = 4;
const METER_WIDTH = 30;
const METER_RANGE_DB = 60;
/** 40 dB below full scale: speech that peaks lower is lost in road noise. */
const QUIET_LEVEL = 0.01;

/** Each gives an ALSA name, or undefined to leave the config as it is. */
export function askForSpeaker(plan: Plan): Promise<string | undefined> {
  const question = 'Which sound card is wired to the car?';
  return askForDevice(
    plan,
    'playback',
    question,
    plan.config.bluetooth.alsa_device,
    async (device) => {
      for (;;) {
        const progress = spinner();
        progress.start('Playing a tone; select the CD changer on the radio');
        const trial = await trySpeaker(device, 'tone');
        if (!trial.opened) return keepDespite(progress, device, trial);
        progress.stop('Played a tone');
        const answer = await choose('Did you hear it?', [
          { value: 'keep', label: 'Yes' },
          { value: 'again', label: 'Play it again', hint: 'alsamixer sets the volume' },
          { value: 'other', label: 'No, choose another card' },
          { value: 'keep', label: 'No, but keep this card', hint: 'the car is not connected yet' },
        ]);
        if (answer !== 'again') return answer === 'keep';
      }
    },
  );
}

export function askForMicrophone(plan: Plan): Promise<string | undefined> {
  const question = 'Which card is the microphone on?';
  return askForDevice(
    plan,
    'capture',
    question,
    plan.config.telephone.microphone,
    async (device) => {
      const progress = spinner();
      progress.start('Say something');
      const trial = await tryMicrophone(device, SPEAKING_SECONDS, (level) =>
        progress.message(`Say something  ${meter(level)}`),
      );
      if (!trial.opened) return keepDespite(progress, device, trial);
      progress.stop(`At its loudest  ${meter(trial.peak)}`);
      const isQuiet = trial.peak < QUIET_LEVEL;
      if (isQuiet)
        log.warn('That is very quiet. Check the plug, and the capture volume in alsamixer.');
      return agrees('Keep this microphone?', !isQuiet);
    },
  );
}

function meter(level: number): string {
  const share = Math.max(0, 1 + (20 * Math.log10(level)) / METER_RANGE_DB);
  return `${'█'.repeat(Math.round(share * METER_WIDTH)).padEnd(METER_WIDTH, '░')} ${inDecibels(level)}`;
}

function keepDespite(
  progress: ReturnType<typeof spinner>,
  device: string,
  trial: Trial & { opened: false },
): Promise<boolean> {
  const cause = trial.isBusy
    ? 'is in use; if the bridge is playing, pause the phone'
    : `does not open: ${trial.cause}`;
  progress.error(printable(`${device} ${cause}`));
  return agrees('Keep it all the same?', false);
}

async function askForDevice(
  { files }: Plan,
  direction: Direction,
  question: string,
  current: string,
  isAccepted: (device: string) => Promise<boolean>,
): Promise<string | undefined> {
  const OTHER = Symbol();
  for (;;) {
    const cards = soundCards(files, direction);
    if (cards.length === 0) log.warn(`No sound card offers ${direction}.`);
    const answer = await choose<string | typeof OTHER | undefined>(
      question,
      [
        ...cards.map(({ device, description }) => ({
          value: device,
          label: description,
          hint: device,
        })),
        { value: undefined, label: 'Leave it as it is', hint: current },
        { value: OTHER, label: 'Another ALSA name' },
      ],
      current,
    );
    if (answer === undefined) return undefined;
    const device = answer === OTHER ? await askForName('Its name, as "aplay -L" lists it') : answer;
    if (await isAccepted(device)) return device;
  }
}
