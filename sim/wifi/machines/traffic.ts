import { emit, setup } from 'xstate';

const BURST_INTERVAL_MS = 1_000;
const REJOIN_MS = 2_000;
/** Longer than a station takes to give up by itself. */
const JOIN_WAIT_MS = 15_000;

export interface LinkUp {
  type: 'traffic.linkUp';
}

/** The station leaves the network, and joins it again a little later. */
export interface LeaveNetwork {
  type: 'traffic.leave';
}

/** A late frame has filled a hole in the station's window. These are sequence numbers. */
export interface Reordered {
  type: 'traffic.reordered';
  late: number;
  released: number[];
}

/** Keeps the simulation's own station on the home network, and a little traffic flowing to it. */
export const simWifiTrafficMachine = setup({
  types: {
    events: {} as LinkUp | { type: 'traffic.linkDown' },
    emitted: {} as { type: 'traffic.join' } | { type: 'traffic.burst' },
  },
  actions: { join: emit({ type: 'traffic.join' }), sendBurst: emit({ type: 'traffic.burst' }) },
  delays: { burstInterval: BURST_INTERVAL_MS, rejoin: REJOIN_MS, joinWait: JOIN_WAIT_MS },
}).createMachine({
  id: 'simWifiTraffic',
  initial: 'joining',
  states: {
    joining: {
      entry: 'join',
      on: { 'traffic.linkUp': 'streaming', 'traffic.linkDown': 'waiting' },
      after: { joinWait: 'waiting' },
    },
    streaming: {
      on: { 'traffic.linkDown': 'waiting' },
      after: { burstInterval: { target: 'streaming', reenter: true, actions: 'sendBurst' } },
    },
    waiting: { on: { 'traffic.linkUp': 'streaming' }, after: { rejoin: 'joining' } },
  },
});
