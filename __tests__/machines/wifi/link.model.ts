import { expect } from '@jest/globals';

import * as wifi from '../../../machines/wifi/catalogue.js';

const peer = '02:00:00:00:00:01';
const named = (...types) => types.map((type) => ({ type }));
const portOf = ({ value: { port } }) => (typeof port === 'string' ? port : 'closed');

/** The only ways in which a port may come to be open. */
function mayOpen(before, event) {
  if (event.type === 'station.associated') return !event.secured;
  if (event.type === 'station.authorised') return portOf(before) === 'controlled';
  return event.type === 'station.trafficHeard' && before.hasTag('undecided');
}

export const models = [
  {
    machine: wifi.wifiStationMachine,
    inputs: [{ peer }],
    // Counts decide nothing, so the search ends with the second sleep or release.
    events: ({ context: { power } }) =>
      power.dozes > 1 || power.polls + power.servicePeriods > 1
        ? []
        : [
            ...named('station.authenticating', 'station.associating'),
            ...named('station.handshakeHeard', 'station.trafficHeard'),
            ...[true, false].map((secured) => ({ type: 'station.associated', secured })),
            { type: 'station.authorised', inferred: false },
            { type: 'station.left', cause: 'deauthenticated' },
            ...named(
              'power.dozed',
              'power.woke',
              'power.polled',
              'power.triggered',
              'power.served',
            ),
          ],
    rests: [
      ...['port.closed.unknown', 'port.closed.left', 'port.controlled', 'port.open'],
      ...['power.awake', 'power.dozing.idle'],
    ],
    check({ before, event, after, sent }) {
      const [from, to] = [before, after].map(portOf);
      if (to === 'open' && from !== 'open') expect(mayOpen(before, event)).toBe(true);
      expect(sent('port.changed').at(-1)?.state ?? from).toBe(to);
      if (event.type === 'station.left')
        expect(after.value).toEqual({ port: { closed: 'left' }, power: 'awake' });

      const isAsked = ['power.polled', 'power.triggered'].includes(event.type);
      const isDue = isAsked
        ? before.matches('power.dozing.idle')
        : event.type === 'power.woke' && before.matches('power.dozing');
      expect(sent('power.release').length).toBe(Number(isDue));
    },
  },
  {
    machine: wifi.wifiHandshakeMachine,
    inputs: [true, false].map((infers) => ({ peer, infers })),
    events: [
      ...named('handshake.message1', 'handshake.keyUsed'),
      ...[2, 3, 4].flatMap((number) =>
        ['verified', 'failed', 'unchecked'].map((check) => ({
          type: `handshake.message${number}`,
          check,
        })),
      ),
    ],
    rests: ['idle', 'established', 'mismatch'],
    check({ before, event, after, sent }) {
      const installs = sent('handshake.done');
      if (event.type === 'handshake.message2')
        expect(after.matches('mismatch')).toBe(event.check === 'failed');
      if (sent('handshake.mismatch').length > 0) expect(event.check).toBe('failed');
      if (event.type === 'handshake.keyUsed') return;

      // A message that is forged or repeated must never install a key, and so reset its counters.
      if (event.check === 'failed' || !before.matches('exchanging')) expect(installs).toEqual([]);
      expect(installs.length).toBe(
        Number(after.matches('established') && !before.matches('established')),
      );
      if (!before.context.infers) expect(installs.filter(({ inferred }) => inferred)).toEqual([]);
    },
  },
  {
    machine: wifi.tkipCountermeasuresMachine,
    events: named('michael.failed'),
    rests: ['calm'],
    check({ before, event, after, sent }) {
      const hasFailed = event.type === 'michael.failed';
      expect(sent('countermeasures.started').length).toBe(
        Number(hasFailed && before.matches('warned')),
      );
      expect(after.matches('calm')).toBe(!hasFailed);
    },
  },
];
