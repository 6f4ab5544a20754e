import { expect } from '@jest/globals';

import { moduleHotspotMachine, moduleStationMachine } from '../../../machines/module/catalogue.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import { REASON } from '../../../protocols/module/disconnect-reasons.js';

const HOME = { ssid: 'Home', password: new Secret('correct horse') };
const [READY, SILENT] = ['ready', 'silent'].map((state) => ({ type: 'module.link', state }));
const status = (up) => ({ type: 'module.status', status: { standards: 'b/g/n', ...up } });
const named = (...names) => names.map((name) => ({ type: `module.${name}` }));
const callsNamed = (name, sent) =>
  sent('module.request')
    .map(({ request }) => request.call)
    .filter((call) => call.name === name);

const CONNECTING = { type: 'module.station.connecting', id: 'latest' };
const NO_NETWORK = { type: 'module.station.wanted' };
const attempted = (id, reason?) => ({
  type: 'module.station.attempted',
  id,
  joined: reason === undefined,
  reason,
});

/** The scan shares nothing with the connection, and further failures only lengthen the back-off. */
function stationEvents({ value, context }) {
  if (value.scan === 'scanning') return [{ type: 'module.scan.finished', found: 3 }];
  if (context.failures > 1) return [];
  return [
    ...[READY, SILENT, CONNECTING, NO_NETWORK, { ...NO_NETWORK, network: HOME }],
    ...[attempted('latest'), attempted('earlier')],
    ...[REASON.wrongPassword, REASON.noAccessPoint].map((why) => attempted('latest', why)),
    ...[REASON.beaconLost, REASON.byApplication, REASON.wrongPassword].map((reason) => ({
      type: 'module.disconnected',
      reason,
    })),
    ...[status({}), status({ station: { ssid: HOME.ssid } })],
    ...named('station.disconnecting', 'station.stopped', 'restarted', 'associated'),
    ...(value.connection === 'idle' ? named('scan.started') : []),
    { type: 'module.addressed', net: { address: '192.168.1.2' } },
    { type: 'module.autoReconnect', enabled: false },
  ];
}

const NO_HOTSPOT = { type: 'module.hotspot.wanted' };

export const models = [
  {
    machine: moduleStationMachine,
    inputs: [{ network: HOME, autoReconnect: true }],
    events: stationEvents,
    rests: ['connection.idle', 'connection.unknown', 'connection.rejected', 'scan.idle'],
    check({ before, event, after, sent }) {
      const joins = callsNamed('STASTART', sent);
      const [was, is] = [before, after].map(
        (each) => (state) => each.matches(`connection.${state}`),
      );
      for (const join of joins)
        expect(join).toEqual({ name: 'STASTART', ...after.context.network });
      if (joins.length > 0) expect(was('waiting') || was('checking')).toBe(true);

      const counts = was('connected')
        ? event.type === 'module.disconnected'
        : was('connecting') && 'joined' in event && event.id === before.context.attempt;
      if (counts && event.reason === REASON.wrongPassword) {
        expect(is('rejected')).toBe(true);
        expect(after.context.network).toBeUndefined();
      }
      if (was('rejected')) expect(sent('module.request')).toEqual([]);
      if (is('waiting')) expect(after.context.autoReconnect).toBe(true);
      if (is('waiting')) expect(after.context.reason).not.toBe(REASON.byApplication);
      if (event.id === 'earlier') expect(after.value).toEqual(before.value);
    },
  },
  {
    machine: moduleHotspotMachine,
    inputs: [{ hotspot: HOME }],
    // Further failures only lengthen the back-off.
    events: ({ context }) =>
      context.failures > 1
        ? []
        : [
            ...[READY, SILENT, NO_HOTSPOT, { ...NO_HOTSPOT, hotspot: HOME }],
            { type: 'module.hotspot.starting', id: 'latest' },
            { type: 'module.hotspot.attempted', id: 'earlier', started: true },
            ...[true, false].map((started) => ({
              type: 'module.hotspot.attempted',
              id: 'latest',
              started,
            })),
            ...[status({}), status({ hotspot: { ssid: HOME.ssid } })],
            ...named('hotspot.stopping', 'hotspot.stopped', 'restarted'),
          ],
    rests: ['off'],
    check({ before, event, after, sent }) {
      const starts = callsNamed('SAPSTART', sent);
      const isDue = event.type.startsWith('xstate.after') && after.matches('starting');
      expect(starts).toEqual(isDue && after.context.hotspot ? [{ name: 'SAPSTART', ...HOME }] : []);
      if (after.matches('on') && !before.matches('on'))
        expect(event).toMatchObject({ id: before.context.attempt, started: true });
      if (before.matches('on') && event.type === 'module.restarted')
        expect(after.value).toBe('waiting');
      if (before.matches('stopping')) expect(sent('module.request')).toEqual([]);
    },
  },
];
