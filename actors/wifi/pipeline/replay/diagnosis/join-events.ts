import { type MacAddress, readAddress } from '../../../../../protocols/wifi/address.js';
import { Flag, FrameType, Offset } from '../../../../../protocols/wifi/mac-header.js';
import {
  FieldOffset,
  fixedLength,
  isAssociationRequest,
  isAssociationResponse,
  Status,
} from '../../../../../protocols/wifi/management.js';
import { Ethertype, ethertypeOf } from '../../../../../protocols/wifi/msdu.js';
import { KeyInfo, parseEapolKey } from '../../../../../protocols/wifi/security/eapol-key.js';
import type { ReceivedFrame } from '../../received-frame.js';
import type { JoinStep } from './join-attempt.js';

/** What one frame says of a station's joining or leaving. */
export type JoinEvent = { isFromAccessPoint: boolean } & (
  | { type: 'step'; step: JoinStep; usesWps?: boolean }
  | { type: 'joined' }
  | { type: 'refused'; what: 'authentication' | 'association'; status: number }
  | { type: 'eapFailure' }
  /** The reason of a protected frame is unknown without its key. */
  | { type: 'left'; how: 'deauthenticated' | 'disassociated'; reason: number | undefined }
);

const SAE = 3;
const SAE_CONFIRM = 2;
/** They ask for a token, or announce hash-to-element or SAE-PK: the exchange goes on. */
const SAE_PROGRESS = [76, 126, 127];

const SNAP_LENGTH = 8;
const Eap = { packet: 0, failure: 4, expanded: 254 } as const;
const EapAt = { packetType: 1, length: 2, code: 4, method: 8 } as const;

/** For an authentication, association or disconnection frame. */
export function managementEvent(frame: ReceivedFrame): JoinEvent | undefined {
  const { header, body, protection } = frame;
  const { type } = header;
  const bssid: MacAddress = readAddress(frame.mpdu, Offset.address3);
  const isFromAccessPoint = header.transmitter === bssid || header.isGroupAddressed;
  const isReadable =
    (protection === 'clear' || protection === 'decrypted') && body.length >= fixedLength(type);

  if (type === FrameType.deauthentication || type === FrameType.disassociation) {
    const how = type === FrameType.deauthentication ? 'deauthenticated' : 'disassociated';
    const reason = isReadable ? body.readUInt16LE(FieldOffset.reason) : undefined;
    return { isFromAccessPoint, type: 'left', how, reason };
  }
  if (isAssociationRequest(type)) {
    return { isFromAccessPoint: false, type: 'step', step: 'association' };
  }
  if (!isReadable) return undefined;
  if (!isAssociationResponse(type)) return authenticationEvent(body, isFromAccessPoint);
  const status = body.readUInt16LE(FieldOffset.associationStatus);
  return status === Status.success
    ? { isFromAccessPoint: true, type: 'step', step: 'associated' }
    : { isFromAccessPoint: true, type: 'refused', what: 'association', status };
}

function authenticationEvent(body: Buffer, isFromAccessPoint: boolean): JoinEvent {
  const isSae = body.readUInt16LE(0) === SAE;
  const status = body.readUInt16LE(FieldOffset.authenticationStatus);
  if (status !== Status.success && !(isSae && SAE_PROGRESS.includes(status))) {
    return { isFromAccessPoint, type: 'refused', what: 'authentication', status };
  }
  const isConfirm = isSae && body.readUInt16LE(2) === SAE_CONFIRM;
  const request = isConfirm ? 'saeConfirm' : 'authentication';
  const answer = isSae && !isConfirm ? 'saeCommitted' : 'authenticated';
  return { isFromAccessPoint, type: 'step', step: isFromAccessPoint ? answer : request };
}

export function isCutEapol({ header, protection, content }: ReceivedFrame): boolean {
  return header.carriesMsdu && protection === 'clear' && ethertypeOf(content) === Ethertype.eapol;
}

/** For a data frame that carries EAPOL. */
export function eapolEvent({ header, body, isCut }: ReceivedFrame): JoinEvent | undefined {
  let packet = body.subarray(SNAP_LENGTH);
  // The first fields tell the messages apart, so zeros will do for what the snap length took.
  if (isCut && packet.length >= EapAt.code) {
    packet = Buffer.concat([packet], EapAt.code + packet.readUInt16BE(EapAt.length));
  }
  if (packet[EapAt.packetType] === Eap.packet) {
    const isFromAccessPoint = header.has(Flag.fromDs);
    if (packet[EapAt.code] === Eap.failure) return { isFromAccessPoint, type: 'eapFailure' };
    const usesWps = packet[EapAt.method] === Eap.expanded;
    return { isFromAccessPoint, type: 'step', step: 'eap', usesWps };
  }
  const key = parseEapolKey(packet);
  if (!key) return undefined;
  const isFromAccessPoint = (key.info & KeyInfo.ack) !== 0;
  const step = key.message;
  if (step === 'request') return undefined;
  return step === 'message1' || step === 'message2' || step === 'message3'
    ? { isFromAccessPoint, type: 'step', step }
    : { isFromAccessPoint, type: 'joined' };
}
