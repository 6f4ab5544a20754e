import type { Codec, Codecs, Data, Route } from './codec.js';
import { encodeFrame, type Frame, splitFrame } from './frame.js';
import { audioCodecs, type AudioMessage } from './messages/audio.js';
import { bodyCodecs, type BodyMessage } from './messages/body.js';
import { changerCodecs, type ChangerMessage } from './messages/changer.js';
import { clusterCodecs, type ClusterMessage } from './messages/cluster.js';
import { clusterDisplayCodecs, type ClusterDisplayMessage } from './messages/cluster-display.js';
import { computerCodecs, type ComputerMessage } from './messages/computer.js';
import { diagnosticsCodecs, type DiagnosticsMessage } from './messages/diagnostics.js';
import { equipmentCodecs, type EquipmentMessage } from './messages/equipment.js';
import { lightsCodecs, type LightsMessage } from './messages/lights.js';
import { monitorCodecs, type MonitorMessage } from './messages/monitor.js';
import { navigationCodecs, type NavigationMessage } from './messages/navigation.js';
import { presenceCodecs, type PresenceMessage } from './messages/presence.js';
import { screenCodecs, type ScreenMessage } from './messages/screen.js';
import { telephoneCodecs, type TelephoneMessage } from './messages/telephone.js';
import { textCodecs, type TextMessage } from './messages/text.js';
import { videoCodecs, type VideoMessage } from './messages/video.js';
import { wheelCodecs, type WheelMessage } from './messages/wheel.js';

type KnownMessage =
  | AudioMessage
  | BodyMessage
  | ChangerMessage
  | ClusterMessage
  | ClusterDisplayMessage
  | ComputerMessage
  | DiagnosticsMessage
  | EquipmentMessage
  | LightsMessage
  | MonitorMessage
  | NavigationMessage
  | PresenceMessage
  | ScreenMessage
  | TelephoneMessage
  | TextMessage
  | VideoMessage
  | WheelMessage;

export interface UnknownMessage {
  type: 'unknown';
  command: number;
  data: readonly number[];
}

/** What a frame says, as plain data. */
export type IbusMessage = Route & (KnownMessage | UnknownMessage);

export type IbusMessageType = IbusMessage['type'];
/** The I-Bus message of one type. */
export type IbusMessageOf<Type extends IbusMessageType> = Extract<IbusMessage, { type: Type }>;

/** Where subjects share a command, the one that looks at the sender comes first. */
const CODECS: Codecs<KnownMessage> = {
  ...diagnosticsCodecs,
  ...presenceCodecs,
  ...changerCodecs,
  ...audioCodecs,
  ...wheelCodecs,
  ...monitorCodecs,
  ...computerCodecs,
  ...textCodecs,
  ...screenCodecs,
  ...clusterDisplayCodecs,
  ...telephoneCodecs,
  ...navigationCodecs,
  ...clusterCodecs,
  ...bodyCodecs,
  ...lightsCodecs,
  ...videoCodecs,
  ...equipmentCodecs,
};

const BY_COMMAND = new Map<number, [type: string, codec: Codec<object>][]>();
for (const [type, codec] of Object.entries<Codec<object>>(CODECS)) {
  for (const command of [codec.command].flat()) {
    BY_COMMAND.set(command, [...(BY_COMMAND.get(command) ?? []), [type, codec]]);
  }
}

export const MESSAGE_TYPES = [...Object.keys(CODECS), 'unknown'] as readonly IbusMessageType[];

/**
 * Never throws: a frame that fits no message is `unknown`, with its bytes.
 *
 * @example
 * decodeMessage(encodeMessage({ type: 'ping', src: Address.RAD, dst: Address.CDC })).type; // 'ping'
 */
export function decodeMessage(frame: Frame): IbusMessage {
  const { src, dst, command, data } = splitFrame(frame);
  for (const [type, codec] of BY_COMMAND.get(command) ?? []) {
    const fields = data.length >= codec.size && codec.decode(data as Data, { src, dst }, command);
    if (fields) return { type, src, dst, ...fields } as IbusMessage;
  }
  return { type: 'unknown', src, dst, command, data };
}

/** Throws a `RangeError` for a value that does not fit, or for over 32 data bytes. */
export function encodeMessage(message: IbusMessage): Frame {
  if (message.type === 'unknown') return encodeFrame(message);
  const codec: Codec<object> = CODECS[message.type];
  const bytes = codec.encode(message);
  const [command = 0, ...data] =
    typeof codec.command === 'number' ? [codec.command, ...bytes] : bytes;
  return encodeFrame({ src: message.src, dst: message.dst, command, data });
}
