import { emit, setup } from 'xstate';

const COUNTERMEASURES_MS = 60_000;

/** Two Michael failures in a minute suspend TKIP for a minute (802.11-2020, 12.5.2.4). */
export const tkipCountermeasuresMachine = setup({
  types: {
    events: {} as { type: 'michael.failed' },
    emitted: {} as { type: 'countermeasures.started' },
  },
  actions: { reportStart: emit({ type: 'countermeasures.started' }) },
  delays: { minute: COUNTERMEASURES_MS },
}).createMachine({
  id: 'tkipCountermeasures',
  initial: 'calm',
  states: {
    calm: { on: { 'michael.failed': 'warned' } },
    warned: { on: { 'michael.failed': 'active' }, after: { minute: 'calm' } },
    active: { entry: 'reportStart', after: { minute: 'calm' } },
  },
});
