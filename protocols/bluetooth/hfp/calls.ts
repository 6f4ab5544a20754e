/** In the order of their codes in `+CLCC`. `parked` is an incoming call under response and hold. */
export const CALL_STATUSES = [
  'active',
  'held',
  'dialling',
  'alerting',
  'incoming',
  'waiting',
  'parked',
] as const;

/** Where one call stands. */
export type CallStatus = (typeof CALL_STATUSES)[number];

/** The other end of a call. A withheld number is left out. */
export interface Party {
  number?: string;
  name?: string;
}

/** One of the phone's calls, as it lists them. */
export interface Call extends Party {
  /** The phone's own numbering, from 1. */
  index: number;
  direction: 'outgoing' | 'incoming';
  status: CallStatus;
  multiparty: boolean;
}

/** What the calls amount to, for someone who has one button to press. */
export type CallPhase =
  'idle' | 'incoming' | 'dialling' | 'alerting' | 'active' | 'held' | 'waiting' | 'multiparty';

const BY_URGENCY = [
  'incoming',
  'waiting',
  'dialling',
  'alerting',
  'active',
  'held',
  'parked',
] as const;

/** The call that a display with room for one should show. */
export function foremostCall(calls: readonly Call[]): Call | undefined {
  return BY_URGENCY.flatMap((status) => calls.filter((call) => call.status === status))[0];
}

export function phaseOf(calls: readonly Call[]): CallPhase {
  const call = foremostCall(calls);
  if (!call) return 'idle';
  if (call.status === 'parked') return 'held';
  return call.status === 'active' && call.multiparty ? 'multiparty' : call.status;
}
