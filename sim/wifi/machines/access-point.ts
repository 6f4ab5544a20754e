import { emit, setup } from 'xstate';

/** Five times the usual interval, to keep an idle simulation cheap. */
export const BEACON_INTERVAL_TU = 500;
export const BEACON_INTERVAL_MS = BEACON_INTERVAL_TU * 1.024;

export const simAccessPointMachine = setup({
  types: {
    context: {} as { ssid: string },
    input: {} as { ssid: string },
    events: {} as { type: 'ap.occupied' } | { type: 'ap.emptied' },
    emitted: {} as { type: 'ap.beacon' },
  },
  actions: { sendBeacon: emit({ type: 'ap.beacon' }) },
  delays: { beaconInterval: BEACON_INTERVAL_MS },
}).createMachine({
  id: 'simAccessPoint',
  context: ({ input }) => input,
  initial: 'empty',
  states: {
    empty: {
      description: 'It only answers probes, so any number of empty networks cost nothing.',
      on: { 'ap.occupied': 'beaconing' },
    },
    beaconing: {
      on: { 'ap.emptied': 'empty' },
      after: { beaconInterval: { target: 'beaconing', reenter: true, actions: 'sendBeacon' } },
    },
  },
});
