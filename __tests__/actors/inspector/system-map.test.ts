import { expect, test } from '@jest/globals';
import { createMachine, emit } from 'xstate';

import { InspectedSystems } from '../../../actors/inspector/pipeline/inspected-systems.js';
import { SeenWiring } from '../../../actors/inspector/pipeline/seen-wiring.js';
import { mapOf } from '../../../actors/inspector/pipeline/system-map.js';
import { playing } from '../../support/story.js';

const NOTHING_SEEN = { saidBy: () => [] };
const between = (edges, from, to) => edges.find((edge) => edge.from === from && edge.to === to);

test('the map has each actor, and joins them as the checked wiring does', () => {
  const { bridge, world } = playing();
  const inspected = new InspectedSystems({ bridge, world });
  const { nodes, edges, ports, portEdges } = mapOf(inspected, NOTHING_SEEN);

  const ids = inspected.actors().map(({ id }) => id);
  expect(nodes.map(({ id }) => id)).toEqual(ids);
  expect(nodes).toContainEqual({ id: 'changer', subsystem: 'radio' });
  expect(ids).toEqual(expect.arrayContaining(edges.flatMap(({ from, to }) => [from, to])));
  expect(between(edges, 'transceiver', 'changer').events).toContain('ibus.changerRequest');
  expect(between(edges, 'changer', 'transceiver').events).toContain('ibus.send');
  expect(between(edges, 'videoEngine', 'transceiver')).toBeUndefined();
  expect(ports).toContainEqual({ id: 'port:speaker', system: 'bridge' });
  expect(between(portEdges, 'speaker', 'port:speaker').events).toContain('speaker.start');
});

test('all that a station really sends along its receive path is on the map beforehand', () => {
  const simulation = playing();
  const { bridge, world, clock } = simulation;
  const inspected = new InspectedSystems({ bridge, world });
  const seen = new SeenWiring(inspected);
  simulation.wifi.air.setConditions({ loss: 0.1, reordering: 0.3 });
  clock.advance(4_000);
  simulation.wifi.station.leave();
  clock.advance(5_000);

  const { edges } = mapOf(inspected, NOTHING_SEEN);
  const alongThePath = ({ from }) => /^world\.(\w+:)?wifi-(station|home)/.test(from);
  expect(mapOf(inspected, seen).edges.filter(alongThePath)).toEqual(edges.filter(alongThePath));
  const interrupt = 'world.interrupt:wifi-station';
  expect(seen.saidBy(interrupt).map(({ type }) => type)).toContain('window.held');
  const fed = edges.filter(({ from }) => from === interrupt).map(({ to }) => to.split(':', 2));
  expect(fed).toContainEqual(['world.station', 'wifi-station']);
  expect(fed).toContainEqual(['world.recipient', 'wifi-station']);
  expect(fed).not.toContainEqual(['world.station', 'wifi-home']);
});

test("a user's own actor is joined by its chart, and by what it is seen to say", () => {
  const { bridge, clock } = playing();
  const inspected = new InspectedSystems({ bridge });
  const seen = new SeenWiring(inspected);
  const machine = createMachine({
    on: { 'car.*': { actions() {} }, 'frost.warning': { actions: emit({ type: 'music.pause' }) } },
    after: { 100: { actions: emit(() => ({ type: 'music.next' })) } },
  });
  bridge.add({ name: 'own', actors: [{ id: 'frost', machine }] });
  const said = () => between(mapOf(inspected, seen).edges, 'frost', 'nowPlaying').events;

  expect(between(mapOf(inspected, seen).edges, 'ignition', 'frost').events).toContain(
    'car.ignition',
  );
  expect(said()).toEqual(['music.pause']);
  clock.advance(100);
  expect(said()).toEqual(['music.next', 'music.pause']);
});
