import {
  changerMachine,
  changerPresenceMachine,
  dspMachine,
  ignitionMachine,
  musicMachine,
  soundMachine,
  wheelMachine,
} from '../../../machines/car/radio/catalogue.js';
import type { Config } from '../../config.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';

export function radioSubsystem({ radio }: Config): Subsystem {
  return {
    name: 'radio',
    actors: [
      defineActor('changerPresence', changerPresenceMachine),
      defineActor('changer', changerMachine, { longStatus: radio.long_status }),
      defineActor('ignition', ignitionMachine),
      defineActor('wheel', wheelMachine),
      defineActor('sound', soundMachine),
      defineActor('music', musicMachine),
      ...(radio.spdif ? [defineActor('dsp', dspMachine)] : []),
    ],
    retained: ['car.ignition', 'car.changer', 'car.sound', 'sound.claim'],
  };
}
