import { describe, expect, test } from '@jest/globals';

import { tracesOf } from '../../../actors/inspector/pipeline/tracer.js';
import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';
import { simulateWifi } from '../../../sim/wifi/simulation.js';

function running() {
  const { clock, world, wifi } = simulatedBridge({ strict: true });
  const onBus = [];
  world.bus.traffic.subscribe(({ event }) => onBus.push(event));
  const view = () => world.actor('wifi-view').ref.getSnapshot().context;
  return { clock, world, wifi, onBus, view };
}

test('the station joins by itself, and the cockpit sees its window at work', () => {
  const { clock, world, wifi, onBus, view } = running();
  world.send({ type: 'air.set', reordering: 0.5 });
  clock.advance(5_000);

  expect(wifi.station.port).toBe('open');
  expect(view().delivered).toBeGreaterThan(24);
  expect(view().steps.map(({ what }) => what)).toEqual(expect.arrayContaining(['held', 'filled']));
  expect(onBus.filter(({ type }) => type.startsWith('traffic')).length).toBeLessThan(8);
});

test.each(['station', 'accessPoint'])(
  'a failure in the receive path of the %s mends itself',
  (side) => {
    const { clock, world, wifi, onBus } = running();
    clock.advance(2_000);
    const actors = world.actors().length;
    wifi[side].radio.receiver.receive = () => {
      throw new Error('a bug');
    };
    wifi.station.ping('192.168.4.1', 0, 8);
    clock.advance(10_000);
    const { delivered } = wifi.station.radio.tally;
    clock.advance(2_000);

    expect(onBus.filter(({ level }) => level === 'error')).toMatchObject([
      { message: expect.stringContaining('failed, and restarts: a bug') },
    ]);
    expect(wifi.station.radio.tally.delivered).toBe(delivered + 16);
    expect(world.actors()).toHaveLength(actors);
  },
);

describe('its actors', () => {
  const [HOME, STATION] = ['02:db:00:00:00:01', '02:db:00:00:00:04'];

  /** Joins over bad air and takes three bursts. `meddle` is called before each frame on the air. */
  function transfer(meddle) {
    const clock = new VirtualClock();
    const world = new ActorSystem(clock);
    const { air, station } = simulateWifi({ world, seed: 1, config: { sim: { demo: true } } });
    const story = [];
    station.events.subscribe((event) => story.push([clock.now(), event]));
    const hear = (frame) => {
      story.push([clock.now(), frame.toString('hex')]);
      meddle(world);
    };
    air.attach({ channel: undefined, rssi: 0, hear });
    clock.advance(3_500);
    return { story, world };
  }

  test('can each crash at any frame, and neither the air nor the station shows it', () => {
    const calm = transfer(() => undefined);
    const crashed = new Set();
    let frames = 0;
    const { story } = transfer((world) => {
      const spawned = world.actors().filter(({ isSpawned }) => isSpawned);
      for (const { id, machine } of spawned.filter((_, index) => (index + frames) % 3 === 0)) {
        world.crash(id);
        crashed.add(machine);
      }
      frames++;
    });

    expect(calm.story.filter(([, { type }]) => type === 'station.datagram')).toHaveLength(24);
    expect(story).toEqual(calm.story);
    expect([...crashed]).toEqual(
      expect.arrayContaining([
        ...['receiveInterrupt', 'wifiStation', 'wifiHandshake', 'networkDevice'],
        ...['blockAckRecipient', 'blockAckOriginator', 'simConnection', 'simAuthenticator'],
      ]),
    );
    expect(calm.world.actors().filter(({ supervised }) => !supervised)).toEqual([]);
  });

  test('are traced from the interrupt to stations and agreements, with no key in sight', () => {
    const { clock, world } = running();
    const traces = [];
    tracesOf({ name: 'world', system: world, prefix: '' }).subscribe((trace) => traces.push(trace));
    clock.advance(2_000);
    const edges = traces.flatMap(({ source, steps }) =>
      steps.map(({ actor }) => `${source} > ${actor}`),
    );

    expect(edges).toEqual(
      expect.arrayContaining([
        `interrupt:wifi-station > station:wifi-station:${HOME}`,
        `interrupt:wifi-station > handshake:wifi-station:${HOME}`,
        `interrupt:wifi-station > recipient:wifi-station:${HOME}:0`,
        `handshake:wifi-home:${STATION} > station:wifi-home:${STATION}`,
      ]),
    );
    const wifiEvents = traces
      .filter(({ source }) => source?.includes('wifi'))
      .map(({ event }) => event);
    expect(JSON.stringify(wifiEvents)).not.toMatch(/open-sesame|Buffer|[0-9a-f]{20}/);
  });

  test('take events from outside, and the receive path follows', () => {
    const { clock, world, wifi } = running();
    clock.advance(2_500);
    const { tally } = wifi.station.radio;
    world.sendTo('device:wifi-station', { type: 'device.block' });
    clock.advance(1_000);
    expect(tally.dropped['device-down']).toBe(8);

    world.sendTo(`station:wifi-station:${HOME}`, { type: 'station.left', cause: 'a test' });
    expect(wifi.station.port).toBe('closed');
    expect(world.actor(`recipient:wifi-station:${HOME}:0`)).toBeUndefined();
  });
});
