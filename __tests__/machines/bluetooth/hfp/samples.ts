export const A = '02:00:00:00:00:01';
export const B = '02:00:00:00:00:02';

export const connection = (state: string, rest = {}) => ({
  type: 'hfp.connection',
  state,
  address: A,
  adopted: false,
  features: [],
  ...rest,
});
export const UP = connection('serviceLevel');
export const DOWN = connection('disconnected');

export const completed = (kind: string, outcome = 'ok') => ({
  type: 'hfp.completed',
  kind,
  outcome,
  reason: outcome,
});
export const call = (status: string, rest = {}) => ({
  index: 1,
  direction: 'incoming',
  status,
  multiparty: false,
  ...rest,
});
export const callState = (phase: string) => ({
  type: 'call.state',
  phase,
  calls: phase === 'idle' || phase === 'unavailable' ? [] : [call(phase)],
});
export const audio = (state: string) => ({ type: 'hfp.audio', state });
export const bare = (...types: string[]) => types.map((type) => ({ type }));
export const kindsIn = ({ sent }) => sent('hfp.send').map(({ command }) => command.kind);
