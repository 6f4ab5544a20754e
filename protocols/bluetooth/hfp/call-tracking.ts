import type { Call, CallStatus, Party } from './calls.js';
import type { ResponseHoldAction } from './features.js';
import type { Indicators } from './indicators.js';

export type CallIndicators = Pick<Indicators, 'call' | 'callSetup' | 'callHeld'>;

export const NO_CALL: CallIndicators = { call: 0, callSetup: 0, callHeld: 0 };

const isEstablished = ({ status }: Call): boolean =>
  status === 'active' || status === 'held' || status === 'parked';

const has = (calls: Call[], status: CallStatus): boolean =>
  calls.some((call) => call.status === status);

function restate(calls: Call[], changes: Partial<Record<CallStatus, CallStatus>>): Call[] {
  return calls.map((call) => ({ ...call, status: changes[call.status] ?? call.status }));
}

function withNewCall(calls: Call[], status: CallStatus): Call[] {
  let index = 1;
  while (calls.some((call) => call.index === index)) index++;
  const direction = status === 'dialling' || status === 'alerting' ? 'outgoing' : 'incoming';
  return [...calls, { index, direction, status, multiparty: false }];
}

const STEPS: Record<keyof CallIndicators, (calls: Call[], value: number) => Call[]> = {
  call(calls, value) {
    const beingSetUp = calls.filter((call) => !isEstablished(call));
    if (value === 0) return restate(beingSetUp, { waiting: 'incoming' });
    if (calls.length === 0) return withNewCall(calls, 'active');
    if (calls.some(isEstablished)) return calls;
    return restate(calls, { incoming: 'active', dialling: 'active', alerting: 'active' });
  },
  callSetup(calls, value) {
    const established = calls.filter(isEstablished);
    if (value === 0) return established;
    const ringing = established.length > 0 ? 'waiting' : 'incoming';
    const status = value === 1 ? ringing : value === 2 ? 'dialling' : 'alerting';
    if (established.length === calls.length) return withNewCall(calls, status);
    return calls.map((call) => (isEstablished(call) ? call : { ...call, status }));
  },
  callHeld(calls, value) {
    if (value === 0) return restate(calls, { held: 'active' });
    if (value === 2) {
      if (has(calls, 'held')) return calls.filter(({ status }) => status !== 'active');
      return restate(calls, { active: 'held' });
    }
    if (has(calls, 'held')) return restate(calls, { alerting: 'active', dialling: 'active' });
    if (has(calls, 'waiting')) return restate(calls, { active: 'held', waiting: 'active' });
    return withNewCall(restate(calls, { active: 'held' }), 'active');
  },
};

/**
 * What changed indicators say of the calls. It is known at once and from every phone, but with
 * several calls it is a guess, which the phone's own list then corrects.
 */
export function followIndicators(
  calls: Call[],
  before: CallIndicators,
  after: CallIndicators,
): Call[] {
  return (['call', 'callSetup', 'callHeld'] as const)
    .filter((name) => before[name] !== after[name])
    .reduce((result, name) => STEPS[name](result, after[name]), calls);
}

export function followResponseHold(calls: Call[], action: ResponseHoldAction): Call[] {
  if (action === 'hold') return restate(calls, { incoming: 'parked' });
  if (action === 'accept') return restate(calls, { parked: 'active' });
  return calls.filter(({ status }) => status !== 'parked');
}

/** Puts a caller's identity on the call that rings. */
export function identifyCaller(calls: Call[], { number, name }: Party): Call[] {
  return calls.map((call) =>
    call.status === 'incoming' || call.status === 'waiting'
      ? { ...call, ...(number && { number }), ...(name && { name }) }
      : call,
  );
}

/** A phone names a waiting call before its indicators show it. */
export function identifyWaitingCaller(calls: Call[], party: Party): Call[] {
  return identifyCaller(STEPS.callSetup(calls, 1), party);
}

/** The phone's list, with the identities that it announced earlier and leaves out here. */
export function adoptListing(known: Call[], listed: Call[]): Call[] {
  return listed.map((call) => {
    const earlier = known.find(({ index, number }) =>
      call.number === undefined ? index === call.index : number === call.number,
    );
    const { number, name } = earlier ?? {};
    return { ...(number && { number }), ...(name && { name }), ...call };
  });
}
