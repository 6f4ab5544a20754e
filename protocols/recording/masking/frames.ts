// Takes what is personal out of I-Bus frames. Lengths stay, and checksums are mended, so they still replay.
import { Address } from '../../ibus/address.js';
import { checksum, type Frame } from '../../ibus/frame.js';
import { isAllowedFrame } from '../../ibus/jobs/allow-list.js';
import { decodeMessage, type IbusMessage, type IbusMessageType } from '../../ibus/message.js';

/** Source, length, destination and command. */
const HEADER_BYTES = 4;
/** No impersonal message is longer. A longer one is something else that happens to look like it. */
const MAX_KEPT_DATA = 16;

/** Only these keep their data. Any other message, and any that is added later, loses it. */
const IMPERSONAL = new Set<IbusMessageType>([
  ...(['ping', 'pong', 'changerRequest', 'changerStatus', 'volume', 'dspSource', 'tone'] as const),
  ...(['wheelButton', 'wheelMode', 'monitorButton', 'wideMonitorButton', 'monitorKnob'] as const),
  ...(['radioLamp', 'tapeControl', 'tapeStatus', 'monitorControl', 'tvSound', 'gong'] as const),
  ...(['screenRequest', 'screenRelease', 'radioMenu', 'menuButton', 'menuOpened'] as const),
  ...(['midMode', 'midPage', 'textAcknowledged', 'clusterButton', 'clusterNumber'] as const),
  ...(['telephoneLamps', 'telephoneStatus', 'messageIcon', 'parkingDistances'] as const),
  ...(['computerRequest', 'setTime', 'setDate', 'gpsTime', 'checkControlAcknowledged'] as const),
  ...(['ignition', 'sensors', 'coding', 'odometer', 'speed', 'temperature'] as const),
  ...(['doors', 'remote', 'key', 'lamps', 'dimmer', 'lightSensor', 'mapScale'] as const),
]);

/** How many data bytes come before the text. Scrolling cuts any text up, so all of it goes. */
const TEXT_OFFSETS: Partial<Record<IbusMessageType, number>> = {
  titleText: 2,
  partText: 2,
  computerText: 2,
  checkControlText: 2,
  dial: 2,
  menuText: 3,
  fieldText: 3,
};
/** A radio's own few words, such as `CD 1-04`. The bridge watches for them, and they name nobody. */
const RADIO_WORDS =
  /^\W*(?:(?:CDC?|TR|FM[ADS12]?|AM|NO|DISC|TAPE|AUX|SCAN|RND|MAGAZINE)\W*){1,3}[\d\W]{0,7}$/;
const TRIP_FIGURE = /^(?:\W*\d{1,4}){0,3}\W*(?:L\/100|KM\/[HL]|MP[GH]|KM|MLS|SEC|[AP]M|[CF])?\W*$/;

/** On the telephone's dial pad, the third data byte is the digit, with the action in its top bits. */
const DIAL_PAD = { function: 0x02, actionMask: 0xe0 };
const CYRILLIC_YO = [0xa8, 0xb8];

/** Letters become X and digits 0. Control bytes and icons are the display's language, and stay. */
function maskCharacter(byte: number): number {
  const character = String.fromCharCode(byte);
  if (/\d/.test(character)) return 0x30;
  return /[a-z\xc0-\xff]/i.test(character) || CYRILLIC_YO.includes(byte) ? 0x58 : byte;
}

function withData(frame: Frame, offset: number, mask: (byte: number) => number): Frame {
  const end = frame.length - 1;
  const masked = Uint8Array.from(frame, (byte, at) =>
    at >= HEADER_BYTES + offset ? mask(byte) : byte,
  );
  masked[end] = checksum(masked.subarray(0, end));
  return masked;
}

const withoutData = (frame: Frame): Frame => withData(frame, 0, () => 0);

function isDialledDigit(message: IbusMessage): boolean {
  return (
    message.type === 'menuButton' &&
    message.dst === Address.TEL &&
    message.function === DIAL_PAD.function &&
    message.key <= 9
  );
}

export function maskFrame(frame: Frame): Frame {
  const message = decodeMessage(frame);
  const offset = TEXT_OFFSETS[message.type];
  if (offset !== undefined) {
    const text = String.fromCharCode(...frame.subarray(HEADER_BYTES + offset, -1));
    const harmless = message.type === 'computerText' ? TRIP_FIGURE : RADIO_WORDS;
    // Letters beyond ASCII are no word characters to these patterns.
    const isHarmless = harmless.test(text) && !/[\xc0-\xff]/.test(text);
    return isHarmless ? frame : withData(frame, offset, maskCharacter);
  }
  if (isDialledDigit(message)) return withData(frame, 2, (byte) => byte & DIAL_PAD.actionMask);
  // A workshop tool may be writing the VIN; the bridge's own jobs hold none.
  if (message.type === 'diagnosticRequest' && isAllowedFrame(frame)) return frame;
  const isKept =
    message.type === 'diagnosticRequest'
      ? message.job === 'driveOutputs'
      : IMPERSONAL.has(message.type);
  return isKept && frame.length <= HEADER_BYTES + MAX_KEPT_DATA + 1 ? frame : withoutData(frame);
}
