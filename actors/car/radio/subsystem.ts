import {
  changerMachine,
  changerPresenceMachine,
  changerReturnMachine,
  dspMachine,
  ignitionMachine,
  modeKeyMachine,
  musicMachine,
  radioWatchMachine,
  rivalsMachine,
  soundMachine,
  wheelMachine,
} from '../../../machines/car/radio/catalogue.js';
import type { Config } from '../../config.js';
import type { BridgeEvent } from '../../events.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';
import { configuredDspInput } from './dsp-input.js';

export function radioSubsystem(config: Config): Subsystem<BridgeEvent> {
  const { radio } = config;
  return {
    name: 'radio',
    actors: [
      defineActor('changerPresence', changerPresenceMachine),
      defineActor('changer', changerMachine, { longStatus: radio.long_status }),
      defineActor('ignition', ignitionMachine),
      defineActor('wheel', wheelMachine),
      defineActor('sound', soundMachine),
      defineActor('music', musicMachine),
      defineActor('dsp', dspMachine, { wanted: configuredDspInput(config) }),
      defineActor('radioWatch', radioWatchMachine),
      defineActor('modeKey', modeKeyMachine),
      defineActor('changerReturn', changerReturnMachine),
      defineActor('rivals', rivalsMachine),
    ],
    retained: [
      'car.ignition',
      'car.changer',
      'car.sound',
      'sound.claim',
      'car.rivals',
      'changer.borrowed',
    ],
  };
}
