import { phonebookMachine } from '../../../machines/bluetooth/pbap/catalogue.js';
import * as machines from '../../../machines/car/telephone/catalogue.js';
import { handsFreeSubsystem } from '../../bluetooth/hfp/subsystem.js';
import { onlyIf } from '../../bridge.js';
import type { Config } from '../../config.js';
import type { BridgeEvent } from '../../events.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';

/** Hands-free, the phonebook, and the car's telephone module that stands on them. */
export function telephoneSubsystem({ telephone, display }: Config): Subsystem<BridgeEvent> {
  const { actors, retained = [] } = handsFreeSubsystem();
  const hasSpeaker = telephone.speaker !== undefined;
  return {
    name: 'telephone',
    actors: [
      ...actors,
      ...onlyIf(telephone.phonebook, defineActor('phonebook', phonebookMachine)),
      defineActor('telephonePresence', machines.telephonePresenceMachine),
      defineActor('telephoneLamps', machines.telephoneLampsMachine, { hasSpeaker }),
      defineActor('telephoneEngagement', machines.telephoneEngagementMachine),
      defineActor('telephonePages', machines.telephonePagesMachine, { charset: display.charset }),
      defineActor('telephoneMenu', machines.telephoneMenuMachine),
      defineActor('callerLine', machines.callerLineMachine),
      defineActor('talkButton', machines.talkButtonMachine),
      defineActor('wheelDirectory', machines.wheelDirectoryMachine),
      defineActor('callVolume', machines.callVolumeMachine),
      ...onlyIf(!hasSpeaker, defineActor('callSource', machines.callSourceMachine)),
      ...onlyIf(!hasSpeaker, defineActor('unheardCall', machines.unheardCallMachine)),
      ...onlyIf(telephone.mute_command, defineActor('radioMute', machines.radioMuteMachine)),
    ],
    retained: [
      ...retained,
      'phonebook.state',
      'telephone.on',
      'telephone.engaged',
      'telephone.selection',
    ],
  };
}
