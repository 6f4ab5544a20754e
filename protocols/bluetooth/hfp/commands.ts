import { Failure } from '../../kernel/failure.js';
import {
  CODEC_IDS,
  type GainTarget,
  HANDS_FREE_FEATURES,
  HOLD_CODES,
  type HoldService,
  MAX_GAIN,
  RESPONSE_HOLD_ACTIONS,
  type ResponseHoldAction,
  type VoiceCodec,
} from './features.js';
import { dialString } from './phone-number.js';

/** BlueALSA passes on 255 bytes at a time, and would cut a longer line in two. */
const MAX_CUSTOM_COMMAND_LENGTH = 250;

const OWN_FEATURES = Object.values(HANDS_FREE_FEATURES).reduce((all, bit) => all | bit);

const FIXED_COMMANDS = {
  exchangeFeatures: `AT+BRSF=${OWN_FEATURES}`,
  listIndicators: 'AT+CIND=?',
  readIndicators: 'AT+CIND?',
  reportIndicators: 'AT+CMER=3,0,0,1',
  listHoldServices: 'AT+CHLD=?',
  reportCallers: 'AT+CLIP=1',
  reportWaitingCallers: 'AT+CCWA=1',
  reportErrors: 'AT+CMEE=1',
  useOperatorNames: 'AT+COPS=3,0',
  readOperator: 'AT+COPS?',
  readSubscriber: 'AT+CNUM',
  readVoiceTag: 'AT+BINP=1',
  readResponseHold: 'AT+BTRH?',
  listCalls: 'AT+CLCC',
  answer: 'ATA',
  hangUp: 'AT+CHUP',
  redial: 'AT+BLDN',
  connectAudio: 'AT+BCC',
  disableNoiseReduction: 'AT+NREC=0',
};

/** What a hands-free unit can ask of a phone. */
export type HandsFreeCommand =
  | { kind: keyof typeof FIXED_COMMANDS }
  | { kind: 'dial'; number: string }
  | { kind: 'dialMemory'; location: number }
  /** `index` is for `releaseCall` and `consultCall`. */
  | { kind: 'hold'; service: HoldService; index?: number }
  | { kind: 'responseHold'; action: ResponseHoldAction }
  | { kind: 'tone'; digit: string }
  | { kind: 'voiceRecognition'; active: boolean }
  | { kind: 'gain'; target: GainTarget; level: number }
  | { kind: 'offerCodecs'; codecs: VoiceCodec[] }
  | { kind: 'confirmCodec'; codec: VoiceCodec }
  /** One whole command. `AT` is put in front where it is missing. */
  | { kind: 'custom'; line: string };

/** The command's text, without its `\r`. Throws a `Failure` for an argument that is not safe to send. */
export function encodeHandsFreeCommand(command: HandsFreeCommand): string {
  switch (command.kind) {
    case 'dial':
      return `ATD${dialString(command.number)};`;
    case 'dialMemory':
      return `ATD>${wholeNumber('A memory location', command.location, 0, 9999)};`;
    case 'hold':
      return `AT+CHLD=${HOLD_CODES[command.service].replace('x', () =>
        wholeNumber("A call's index", command.index, 1, 9),
      )}`;
    case 'responseHold':
      return `AT+BTRH=${RESPONSE_HOLD_ACTIONS.indexOf(command.action)}`;
    case 'tone':
      if (/^[\d*#A-D]$/i.test(command.digit)) return `AT+VTS=${command.digit.toUpperCase()}`;
      throw new Failure('A tone is one of 0-9 * # A-D');
    case 'voiceRecognition':
      return `AT+BVRA=${Number(command.active)}`;
    case 'gain':
      return `AT+VG${command.target === 'speaker' ? 'S' : 'M'}=${wholeNumber('A gain', command.level, 0, MAX_GAIN)}`;
    case 'offerCodecs':
      return `AT+BAC=${command.codecs.map((codec) => CODEC_IDS[codec]).join()}`;
    case 'confirmCodec':
      return `AT+BCS=${CODEC_IDS[command.codec]}`;
    case 'custom':
      return customCommand(command.line.trim());
    default:
      return FIXED_COMMANDS[command.kind];
  }
}

function wholeNumber(what: string, value: number | undefined, least: number, most: number): string {
  if (value !== undefined && Number.isInteger(value) && value >= least && value <= most) {
    return String(value);
  }
  throw new Failure(`${what} is a whole number from ${least} to ${most}`);
}

function customCommand(line: string): string {
  if (line.length > MAX_CUSTOM_COMMAND_LENGTH || !/^[ -~]+$/.test(line)) {
    throw new Failure(
      `A custom command is one line of up to ${MAX_CUSTOM_COMMAND_LENGTH} printable ASCII characters`,
    );
  }
  return /^AT/i.test(line) ? line : `AT${line}`;
}
