import type { Call, CallStatus, Party } from '../../../protocols/bluetooth/hfp/calls.js';
import type { Contact } from '../../../protocols/bluetooth/pbap/contacts.js';
import type { FlavourName, IndicatorName } from './flavours.js';

const KEPT_HISTORY = 20;

/** A voice link with no call on it, as an app's call or a notification opens. */
export type BareLink = 'closed' | 'silent' | 'audible';

/** A simulated phone's hands-free indicators. */
export interface Network {
  /** @integer @minimum 0 @maximum 1 */
  service: number;
  /** @integer @minimum 0 @maximum 5 */
  signal: number;
  /** @integer @minimum 0 @maximum 1 */
  roam: number;
  /** @integer @minimum 0 @maximum 5 */
  battchg: number;
}

export interface PastCall extends Party {
  kind: NonNullable<Contact['call']>['kind'];
}

/** What the hands-free unit has asked for on this link. */
export interface LinkSettings {
  /** Of `AT+CMER`, `AT+CLIP`, `AT+CCWA` and `AT+CMEE`. */
  reports: string[];
  features: number;
  codecs: number[];
  /** The one that both sides have agreed on. */
  codec?: number;
}

/** A phone's side of its calls. */
export interface Gateway {
  flavour: FlavourName;
  calls: Call[];
  /** The latest first. */
  history: PastCall[];
  network: Network;
  link: LinkSettings;
  hasAssistant: boolean;
  bareLink: BareLink;
  isOnHandset: boolean;
  gains: { speaker?: number; microphone?: number };
  tones: string;
}

export const NEW_LINK: LinkSettings = { reports: [], features: 0, codecs: [1] };

export function newGateway(flavour: FlavourName): Gateway {
  return {
    flavour,
    calls: [],
    history: [],
    network: { service: 1, signal: 4, roam: 0, battchg: 4 },
    link: NEW_LINK,
    hasAssistant: false,
    bareLink: 'closed',
    isOnHandset: false,
    gains: {},
    tones: '',
  };
}

export const hasCall = ({ calls }: Gateway, ...statuses: CallStatus[]): boolean =>
  calls.some(({ status }) => statuses.includes(status));

export function indicatorsOf(gateway: Gateway): Record<IndicatorName, number> {
  const setUp = [['incoming', 'waiting'], ['dialling'], ['alerting']] as const;
  return {
    ...gateway.network,
    call: Number(hasCall(gateway, 'active', 'held', 'parked')),
    callsetup: setUp.findIndex((statuses) => hasCall(gateway, ...statuses)) + 1,
    callheld: hasCall(gateway, 'held') ? (hasCall(gateway, 'active') ? 1 : 2) : 0,
  };
}

/** Gives each call a new status, or ends it, and then puts right what follows from that. */
export function moveCalls(
  gateway: Gateway,
  move: (call: Call) => CallStatus | 'ended' | undefined,
): Gateway {
  const moved = gateway.calls.map((call) => ({ call, to: move(call) ?? call.status }));
  const left = moved.flatMap(({ call, to }) => (to === 'ended' ? [] : [{ ...call, status: to }]));
  const calls = left.map((call): Call => {
    const alike = left.filter(({ status }) => status === call.status);
    const status = call.status === 'waiting' && left.length === 1 ? 'incoming' : call.status;
    return { ...call, status, multiparty: alike.length > 1 };
  });
  const ended = moved.filter(({ to }) => to === 'ended').map(({ call }) => pastCall(call));
  return {
    ...gateway,
    calls,
    history: [...ended, ...gateway.history].slice(0, KEPT_HISTORY),
    isOnHandset: gateway.isOnHandset && calls.length > 0,
  };
}

export const byStatus =
  (moves: Partial<Record<CallStatus, CallStatus | 'ended'>>) =>
  ({ status }: Call): CallStatus | 'ended' | undefined =>
    moves[status];

export function addCall(gateway: Gateway, direction: Call['direction'], party: Party): Gateway {
  const isOutgoing = direction === 'outgoing';
  const { calls } = isOutgoing ? moveCalls(gateway, byStatus({ active: 'held' })) : gateway;
  const index = Math.max(0, ...calls.map((call) => call.index)) + 1;
  const status = isOutgoing ? 'dialling' : calls.length > 0 ? 'waiting' : 'incoming';
  const call: Call = { index, direction, status, multiparty: false, ...party };
  return { ...gateway, hasAssistant: false, calls: [...calls, call] };
}

function pastCall({ number, name, direction, status }: Call): PastCall {
  const isMissed = status === 'incoming' || status === 'waiting';
  return {
    number,
    name,
    kind: direction === 'outgoing' ? 'dialled' : isMissed ? 'missed' : 'received',
  };
}
