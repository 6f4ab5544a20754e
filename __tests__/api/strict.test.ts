import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { map, tap } from 'rxjs';
import { createMachine } from 'xstate';

import { defineActor, WifiModule } from '../../api/index.js';
import { changerMachine, sendMessage } from '../../api/machines.js';
import { simulatedBridge } from '../../api/testing.js';

const BOOM = new Error('boom');
const explode = () => {
  throw BOOM;
};
const fragile = createMachine({
  id: 'fragile',
  initial: 'whole',
  states: {
    whole: { on: { 'fragile.break': { actions: explode }, 'fragile.wait': 'ticking' } },
    ticking: { after: { 100: { actions: explode } } },
  },
});

function started(strict = true) {
  const simulation = simulatedBridge({ strict });
  simulation.bridge.add({ name: 'mine', actors: [defineActor('fragile', fragile)] });
  simulation.clock.advance(100);
  return simulation;
}

afterEach(() => jest.restoreAllMocks());

describe('with strict', () => {
  test.each([
    ['on', (bridge) => bridge.on('music.play', explode)],
    ['register', (bridge) => bridge.bus.register('music.play', explode)],
    ['a stream', (bridge) => bridge.bus.stream('music.play').subscribe(explode)],
    ['an observer', (bridge) => bridge.bus.traffic.subscribe({ next: explode })],
    ['an operator', (bridge) => bridge.bus.traffic.pipe(tap(explode)).subscribe()],
    ['a piped stream', (bridge) => bridge.inputs.pipe(map(String)).subscribe(explode)],
  ])("a listener's error comes out of the send that caused it: %s", (_way, listen) => {
    const { bridge } = started();
    listen(bridge);

    expect(() => bridge.send({ type: 'music.play' })).toThrow(BOOM);
  });

  test("or out of the clock's advance, once", async () => {
    const { bridge, car, clock } = started();
    const stop = bridge.on('car.ignition', explode);

    car.ignition('on');
    expect(() => clock.advance(500)).toThrow(BOOM);
    expect(() => clock.advance(500)).not.toThrow();
    car.ignition('off');
    await expect(clock.advanceAsync(500)).rejects.toBe(BOOM);
    stop();
    bridge.observe('changer', changerMachine).output.subscribe(explode);
    car.ignition('on');
    expect(() => clock.advanceUntil(() => false, 3_000)).toThrow(BOOM);
  });

  test('or out of a call to a simulated party', () => {
    const { bridge, car } = started();
    bridge.on('ibus.state', explode);

    expect(() => car.bus.adapter.unplug()).toThrow(BOOM);
  });

  test('a listener to notices is no exception', () => {
    const { bridge } = started();
    bridge.on('system.notice', explode);

    expect(() => bridge.send({ type: 'system.notice', level: 'info', message: '' })).toThrow(BOOM);
  });

  test('a crash names its actor, unless it was forced', () => {
    const { bridge, clock } = started();

    expect(() => bridge.send({ type: 'fragile.break' })).toThrow('fragile crashed: boom');
    clock.advance(2_000);
    bridge.sendTo('fragile', { type: 'fragile.wait' });
    expect(() => clock.advance(100)).toThrow('fragile crashed: boom');
    expect(() => bridge.crash('changer')).not.toThrow();
  });

  test('an unknown actor is refused, but one that may yet come is only absent', () => {
    const { bridge, world } = started();
    const unknown = 'There is no actor named "chnager" (did you mean "changer"?)';

    expect(() => bridge.sendTo('chnager', { type: 'music.play' })).toThrow(unknown);
    expect(() => bridge.crash('chnager')).toThrow(unknown);
    expect(() => bridge.actor('chnager')).toThrow(unknown);
    expect(() => world.crash('radio')).toThrow('did you mean "simRadio"');
    expect(bridge.actor('avrcp:02:00:00:00:00:09')).toBeUndefined();
  });

  test.each([
    ['music.play', "such as { type: 'music.play' }"],
    [undefined, 'An event is an object'],
    [{ type: 'music.paly' }, 'There is no event "music.paly" (did you mean "music.play"?)'],
    [{ type: 'ibus.send' }, 'Ill-formed ibus.send: frame is missing'],
    [{ type: 'ibus.send', frame: '68 03 18 01 72' }, 'frame must be a Uint8Array'],
    [{ type: 'video.setVolume', volume: '5' }, 'volume must be a number, not text'],
    [{ type: 'video.playFile', path: 'a', startms: 5 }, 'did you mean "startMs"?'],
    [{ type: 'system.notice', level: 'loud', message: '' }, 'level must be one of'],
  ])('%j is refused, and reaches nobody', (event, complaint) => {
    const { bridge } = started();
    const heard = [];
    bridge.inputs.subscribe((input) => heard.push(input));

    expect(() => bridge.send(event)).toThrow(complaint);
    expect(heard).toEqual([]);
  });

  test('an actor is sent only what it takes', () => {
    expect(() => started().bridge.sendTo('fragile', { type: 'fragile.brake' })).toThrow(
      'fragile does not take "fragile.brake" (did you mean "fragile.break"?)',
    );
  });

  test("sound events pass, the test's own included", () => {
    const { bridge } = started();
    const heard = [];
    bridge.on('mine.said', ({ type }) => heard.push(type));
    bridge.on('ibus.send', ({ type }) => heard.push(type));

    bridge.send({ type: 'mine.said' });
    bridge.send(sendMessage({ type: 'ping', src: 0x18, dst: 0x68 }));
    bridge.send({ type: 'ibus.send', frame: Buffer.from('1803680172', 'hex') });

    expect(heard).toEqual(['mine.said', 'ibus.send', 'ibus.send']);
  });
});

test('without strict, the same faults go to standard error and the bridge runs on', () => {
  const written = jest.spyOn(console, 'error').mockImplementation(() => undefined);
  const { bridge, clock } = started(false);
  bridge.on('music.play', explode);

  bridge.send({ type: 'music.play' });
  bridge.send({ type: 'fragile.break' });
  bridge.crash('nobody');
  bridge.send({ type: 'music.paly' });
  bridge.crash('changer');
  clock.advance(100);

  expect(written.mock.calls.map(([text]) => text.split('\n')[0])).toEqual([
    'dashbridge: A listener to music.play failed: boom',
    'dashbridge: fragile crashed: boom',
    'dashbridge: There is no actor named "nobody"; actors() lists them',
    expect.stringContaining('There is no event "music.paly"'),
  ]);
  expect(bridge.actor('fragile').state).toBe('whole');
  expect(bridge.actor('nobody')).toBeUndefined();
});

test('an actor has its state and context, and neither while it is down', () => {
  const { bridge } = started();
  const { value, context } = bridge.snapshot('changer', changerMachine);

  expect(bridge.actor('changer')).toMatchObject({ state: value, context });
  bridge.crash('changer');
  expect(bridge.actor('changer')).toMatchObject({ state: null, context: null });
});

test.each([
  ['a function', (see) => see],
  ['an observer', (see) => ({ next: see })],
])('inspect takes %s', (_form, inspector) => {
  const seen = [];
  const { car, clock } = simulatedBridge({
    strict: true,
    inspect: inspector(({ type, actorRef }) => seen.push(`${type} ${actorRef.id}`)),
  });
  car.ignition('on');
  clock.advance(100);

  for (const kind of ['actor', 'event', 'snapshot']) {
    expect(seen).toContain(`@xstate.${kind} ignition`);
    expect(seen).toContain(`@xstate.${kind} simCluster`);
  }
});

test('on(type, listener) is the same on the module and on Bluetooth', async () => {
  const simulation = started();
  const { bridge, clock, profiles } = simulation;
  expect(simulation.module).toBeDefined();
  const module = new WifiModule(bridge);
  const heard = [];
  const stop = profiles.bluetooth.on('music.play', ({ type }) => heard.push(type));
  module.on('module.reply', ({ type }) => heard.push(type));

  bridge.send({ type: 'music.play' });
  stop();
  bridge.send({ type: 'music.play' });
  await clock.advanceUntil(module.sendAt('AT+VERSION'));
  expect(new Set(heard.slice(1))).toEqual(new Set(['module.reply']));
  expect(heard[0]).toBe('music.play');

  await module.close();
  heard.length = 0;
  await clock.advanceUntil(new WifiModule(bridge).sendAt('AT+VERSION'));
  expect(heard).toEqual([]);
});
