import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import type { TelephoneFlag } from '../../../protocols/ibus/messages/telephone.js';
import type { CallState } from '../../bluetooth/hfp/call-events.js';

export interface Situation {
  phase: CallState['phase'];
  hasNetwork: boolean;
  isRoaming: boolean;
  isSoundInCar: boolean;
  isPictureShowing: boolean;
  hasOneLineDisplay: boolean;
  isMini: boolean;
  isChangerHeard: boolean;
  /** Calls have a way to the speakers that does not lead through the radio. */
  hasSpeaker: boolean;
}

/** All that the car shows of its telephone, apart from text. */
export type Look = Record<'lamps' | 'status' | 'callIcon' | 'handsFreeIcon', IbusMessage>;

const TO_DISPLAYS = { src: Address.TEL, dst: Address.ANZV };
const LAMPS_OFF = { red: 'off', yellow: 'off', green: 'off' } as const;
const ICONS = {
  call: { layout: 0x01, on: '\xc7\xc8', off: '  ' },
  handsFree: { layout: 0x02, on: '\xc6', off: ' ' },
};

function icon(name: keyof typeof ICONS, isOn: boolean): IbusMessage {
  const { layout, on, off } = ICONS[name];
  return { type: 'titleText', ...TO_DISPLAYS, layout, option: 0, text: isOn ? on : off };
}

function look(lamps: IbusMessage, flags: TelephoneFlag[], hasIcons = false): Look {
  return {
    lamps,
    status: { type: 'telephoneStatus', ...TO_DISPLAYS, flags },
    callIcon: icon('call', hasIcons && flags.includes('inCall')),
    handsFreeIcon: icon('handsFree', hasIcons && flags.includes('handsFree')),
  };
}

export const SWITCHED_OFF = look({ type: 'telephoneLamps', ...TO_DISPLAYS, ...LAMPS_OFF }, []);

export function lookOf(situation: Situation): Look {
  const { phase, hasNetwork, isRoaming, isSoundInCar } = situation;
  const isConnected = phase !== 'unavailable';
  const isRinging = phase === 'incoming' || phase === 'waiting';
  // These radios play the call through the changer's input, so the volume keys must stay theirs.
  const radioKeepsVolume =
    (situation.hasOneLineDisplay || situation.isMini) && situation.isChangerHeard;
  const isHeard = isSoundInCar && (situation.hasSpeaker || situation.isChangerHeard);
  const flags: TelephoneFlag[] = ['on'];
  const isSettingUp = isRinging || phase === 'dialling' || phase === 'alerting';
  // This flag opens the monitor's call screen, which would cover the TV.
  if (isSettingUp && !situation.isPictureShowing) flags.push('callSetup');
  if (isConnected && phase !== 'idle' && phase !== 'incoming') flags.push('inCall');
  if (isHeard && !radioKeepsVolume) flags.push('handsFree');
  return look(
    {
      type: 'telephoneLamps',
      ...TO_DISPLAYS,
      red: isConnected && hasNetwork ? 'off' : 'on',
      yellow: isRoaming ? 'on' : 'off',
      green: isRinging ? 'flashing' : isConnected ? 'on' : 'off',
    },
    flags,
    // A display of one line would show an icon's codes as letters, in place of the caller.
    !situation.hasOneLineDisplay,
  );
}
