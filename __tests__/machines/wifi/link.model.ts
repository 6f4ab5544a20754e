import { expect } from '@jest/globals';

import * as wifi from '../../../machines/wifi/catalogue.js';

const peer = '02:00:00:00:00:01';
const named = (...types) => types.map((type) => ({ type }));
const portOf = ({ value: { port } }) => (typeof port === 'string' ? port : 'closed');

const isClosedAs = (snapshot, ...states) => states.includes(snapshot.value.port.closed);

/** The port after an event, by 802.11-2020, 11.3, and the controlled port of 802.1X. */
function portAfter(before, event) {
  const port = portOf(before);
  switch (event.type) {
    case 'station.associated':
      return event.secured ? 'controlled' : 'open';
    case 'station.left':
      return 'closed';
    case 'station.authorised':
      return port === 'controlled' ? 'open' : port;
    case 'station.handshakeHeard':
      return port === 'closed' ? 'controlled' : port;
    case 'station.trafficHeard':
      return isClosedAs(before, 'unknown', 'associating') ? 'open' : port;
    case 'station.returned':
      return isClosedAs(before, 'left') ? 'open' : port;
    // Anyone can send a request to join, and neither sleep nor time ends an association.
    default:
      return port;
  }
}

/** A station sleeps from a frame with the Power Management bit until one without (11.2.3). */
function dozesAfter(before, { type }) {
  if (type === 'power.woke' || type === 'station.left') return false;
  return type === 'power.dozed' || before.matches('power.dozing');
}

const INFERENCES = ['station.handshakeHeard', 'station.trafficHeard', 'station.returned'];
const OCCASIONS = { 'power.woke': 'awake', 'power.polled': 'poll', 'power.triggered': 'trigger' };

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
            ...named(...INFERENCES),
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
      expect(to).toBe(portAfter(before, event));
      expect(after.matches('power.dozing')).toBe(dozesAfter(before, event));
      for (const { inferred } of sent('port.changed'))
        expect(inferred).toBe(INFERENCES.includes(event.type));
      for (const { occasion } of sent('power.release'))
        expect(occasion).toBe(OCCASIONS[event.type]);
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
      ...['message2', 'message3', 'message4', 'roamed'].flatMap((step) =>
        ['verified', 'failed', 'unchecked'].map((check) => ({
          type: `handshake.${step}`,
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
      if (event.type === 'handshake.keyUsed')
        return expect(installs).toMatchObject([{ inferred: true }]);
      if (event.type === 'handshake.roamed') {
        const isNew = event.check !== 'failed' && before.matches('idle');
        return expect(installs).toMatchObject(isNew ? [{ inferred: false }] : []);
      }

      // Either end may begin again at any time (802.11-2020, 12.7.6.2).
      if (event.type === 'handshake.message1')
        expect(after.matches('exchanging.awaitingMessage2')).toBe(true);
      // The key is installed at message 4, and for certain only after message 3 (12.7.6.5).
      const isConfirmed = event.type === 'handshake.message4' && event.check !== 'failed';
      if (!isConfirmed) expect(installs).toEqual([]);
      expect(installs.some(({ inferred }) => !inferred)).toBe(
        isConfirmed && before.matches('exchanging.awaitingMessage4'),
      );
      // No message 3 with a wrong MIC is waited on.
      if (event.type === 'handshake.message3' && before.matches('exchanging'))
        expect(after.matches('exchanging.awaitingMessage4')).toBe(event.check !== 'failed');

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
