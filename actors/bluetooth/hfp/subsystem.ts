import * as machines from '../../../machines/bluetooth/hfp/catalogue.js';
import type { VoiceCodec } from '../../../protocols/bluetooth/hfp/features.js';
import type { BridgeEvent } from '../../events.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';

/** The hands-free profile, with no car. `codecs` are offered on a link that it sets up itself. */
export function handsFreeSubsystem(
  codecs: VoiceCodec[] = ['cvsd', 'msbc'],
): Subsystem<BridgeEvent> {
  return {
    name: 'handsFree',
    actors: [
      defineActor('hfpPhone', machines.hfpPhoneMachine),
      defineActor('hfpConnection', machines.hfpConnectionMachine, { codecs }),
      defineActor('hfpCommands', machines.hfpCommandsMachine),
      defineActor('hfpStatus', machines.hfpStatusMachine),
      defineActor('hfpCallList', machines.hfpCallListMachine),
      defineActor('hfpAudio', machines.hfpAudioMachine, { codecs }),
      defineActor('hfpGain', machines.hfpGainMachine),
      defineActor('call', machines.callMachine),
      defineActor('assistant', machines.assistantMachine),
      defineActor('callSound', machines.callSoundMachine),
    ],
    retained: [
      'hfp.phone',
      'hfp.connection',
      'hfp.status',
      'hfp.calls',
      'hfp.voiceLink',
      'hfp.voiceActivity',
      'hfp.audio',
      'hfp.sound',
      'hfp.gains',
      'call.state',
      'assistant.state',
    ],
  };
}
