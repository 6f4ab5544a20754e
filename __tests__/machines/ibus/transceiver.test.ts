import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { ibusSubsystem } from '../../../actors/ibus/subsystem.js';
import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { parseConfig } from '../../../actors/parse-config.js';
import { MAX_QUEUED_FRAMES } from '../../../machines/ibus/send-queue.js';
import { BYTE_MS } from '../../../machines/ibus/timing.js';
import { transceiverMachine } from '../../../machines/ibus/transceiver.js';
import { encodeFrame } from '../../../protocols/ibus/frame.js';
import { fromHex, toHex } from '../../../protocols/kernel/hex.js';
import { simulateBus } from '../../../sim/ibus/bus.js';

const PING = '68 03 18 01 72';
const VOLUME_UP = '50 04 68 32 11 1F';
const numbered = (number) => encodeFrame({ src: 0x18, dst: 0x68, command: 0xee, data: [number] });

function transceiverOnBus(ibus = {}) {
  const clock = new VirtualClock();
  const bridge = new ActorSystem(clock);
  const bus = simulateBus(new ActorSystem(clock), 1);
  const events = [];
  bridge.bus.traffic.subscribe(({ event }) => events.push({ ...event, time: clock.now() }));
  bridge.connect('serial', bus.adapter.port);
  bridge.add(ibusSubsystem(parseConfig({ ibus })));
  clock.advance(100);
  const seen = (type) => events.filter((event) => event.type === type);
  return {
    clock,
    bridge,
    bus,
    seen,
    send: (number, options = {}) =>
      bridge.send({ type: 'ibus.send', frame: numbered(number), tag: `${number}`, ...options }),
    arrived: () =>
      bus.frames.filter(({ from }) => from === 'bridge').map(({ hex }) => fromHex(hex)[4]),
    outcomes: () => seen('ibus.outcome').map(({ tag, outcome }) => `${tag} ${outcome}`),
    warnings: () =>
      seen('system.notice')
        .filter(({ level }) => level === 'warn')
        .map(({ message }) => message),
    counters: () => bridge.snapshot('transceiver', transceiverMachine).context.counters,
  };
}

/** One that has learnt that its adapter echoes. */
function withEcho(ibus = {}) {
  const rig = transceiverOnBus(ibus);
  rig.send(0, { tag: undefined });
  rig.clock.advance(100);
  return rig;
}

describe('taking turns', () => {
  test('waits for 8 ms of silence after another module', () => {
    const { clock, bus, send, seen } = transceiverOnBus();
    bus.send(PING);
    clock.advance(2);
    send(1);
    clock.advance(100);

    expect(seen('serial.write')[0].time - bus.frames[0].time).toBeCloseTo(8);
  });

  test.each([true, false])('leaves 10 ms between its own frames (echo: %s)', (echo) => {
    const { clock, bus, send } = transceiverOnBus();
    bus.adapter.echo = echo;
    for (const number of [1, 2, 3, 4, 5]) send(number);
    clock.advance(500);

    const [before, last] = bus.frames.slice(-2);
    expect(last.time - 6 * BYTE_MS - before.time).toBeCloseTo(10);
  });

  test('with CTS, holds a frame back until the line says that the bus is free', () => {
    const { clock, bus, send, arrived } = transceiverOnBus({ cts: true });
    bus.adapter.cts = 'stuck';
    send(1);
    clock.advance(500);
    expect(arrived()).toEqual([]);

    bus.adapter.cts = 'wired';
    clock.advance(20);
    expect(arrived()).toEqual([1]);
  });

  test('a CTS line that never clears drops what waits, and is reported once', () => {
    const { clock, bus, send, outcomes, warnings } = transceiverOnBus({ cts: true });
    bus.adapter.cts = 'stuck';
    for (const number of [1, 2]) {
      send(number);
      clock.advance(3_000);
    }

    expect(outcomes()).toEqual(['1 dropped', '2 dropped']);
    expect(warnings()).toEqual([expect.stringContaining('turn ibus.cts off')]);
  });

  test('a CTS line that cannot be read is reported, and done without', () => {
    const { clock, bus, send, arrived, warnings } = transceiverOnBus({ cts: true });
    bus.adapter.cts = 'unreadable';
    send(1);
    send(2);
    clock.advance(100);

    expect(arrived()).toEqual([1, 2]);
    expect(warnings()).toEqual([expect.stringContaining('CTS cannot be read')]);
  });
});

describe('the queue', () => {
  test('answers overtake commands, which overtake text, and stale text is replaced', () => {
    const { clock, send, arrived, outcomes } = transceiverOnBus();
    send(1);
    send(2, { priority: 'text', replace: 'title' });
    send(3);
    send(4, { priority: 'text', replace: 'title' });
    send(5, { priority: 'answer' });
    clock.advance(200);

    expect(arrived()).toEqual([1, 5, 3, 4]);
    expect(outcomes()).toContain('2 dropped');
  });

  test('when full, gives up its oldest text and never an answer', () => {
    const { clock, send, arrived, counters } = transceiverOnBus();
    for (let number = 0; number <= MAX_QUEUED_FRAMES; number++) send(number, { priority: 'text' });
    send(200, { priority: 'answer' });
    clock.advance(3_000);

    expect(arrived().slice(0, 3)).toEqual([0, 200, 2]);
    expect(counters().overflowed).toBe(1);
  });

  test('withdrawn frames are not sent, nor tried again', () => {
    const { clock, bridge, bus, send, arrived } = transceiverOnBus();
    bus.adapter.collideNext();
    send(1, { replace: 'row.1' });
    send(2, { replace: 'row.2' });
    send(3);
    bridge.send({ type: 'ibus.withdraw', prefix: 'row.' });
    clock.advance(300);

    expect(arrived()).toEqual([3]);
  });

  test('with the ignition off, only answers and frames meant for a parked car go out', () => {
    const { clock, bridge, bus, send, arrived } = transceiverOnBus();
    bus.send(PING);
    clock.advance(2);
    send(1);
    bridge.send({ type: 'car.ignition', position: 'off' });
    send(2, { priority: 'text' });
    send(3, { priority: 'answer' });
    send(4, { whenParked: true });
    clock.advance(200);

    expect(arrived()).toEqual([3, 4]);
  });

  test('a diagnostic job outside the allow-list is never sent', () => {
    const { clock, bridge, bus, outcomes } = transceiverOnBus();
    bridge.send({ type: 'ibus.send', frame: fromHex('3F 05 00 0C 4F 01 78'), tag: 'lock' });
    clock.advance(100);

    expect(bus.frames).toEqual([]);
    expect(outcomes()).toEqual(['lock dropped']);
  });
});

describe('echoes', () => {
  test('its own frames never reach the handlers, but the same from another module does', () => {
    const { clock, bridge, bus, seen } = transceiverOnBus();
    bridge.send({ type: 'ibus.send', frame: fromHex(PING) });
    clock.advance(50);
    expect(seen('ibus.ping')).toEqual([]);

    bus.send(PING);
    clock.advance(50);
    expect(seen('ibus.ping')).toMatchObject([{ src: 0x68, dst: 0x18 }]);
  });

  test('a frame that collides is sent again, and arrives once', () => {
    const { clock, bus, send, arrived, outcomes, seen } = transceiverOnBus();
    bus.adapter.collideNext(2);
    send(1);
    clock.advance(300);

    expect(arrived()).toEqual([1]);
    expect(outcomes()).toEqual(['1 sent']);
    expect(seen('ibus.traffic').map(({ kind }) => kind)).toEqual([
      'sent',
      'collided',
      'sent',
      'collided',
      'sent',
    ]);
  });

  test('each retry waits for another random time, so that two senders do not keep colliding', () => {
    const { clock, bus, send, seen } = withEcho();
    bus.adapter.collideNext(3);
    send(1);
    clock.advance(500);

    const [, , ...times] = seen('ibus.traffic').map(({ time }) => time);
    const waits = [0, 2, 4].map((index) => times[index + 1] - times[index]);
    expect(new Set(waits.map((wait) => wait.toFixed(3))).size).toBe(3);
    expect(waits.filter((wait) => wait < 10 || wait > 20)).toEqual([]);
  });

  test('after three retries it gives up, and goes on with the next frame', () => {
    const { clock, bus, send, outcomes } = transceiverOnBus();
    bus.adapter.collideNext(4);
    send(1);
    send(2);
    clock.advance(500);

    expect(outcomes()).toEqual(['1 failed', '2 sent']);
  });

  test('a toggle is never sent twice', () => {
    const { clock, bus, send, outcomes, seen } = transceiverOnBus();
    bus.adapter.collideNext();
    send(1, { once: true });
    clock.advance(500);

    expect(outcomes()).toEqual(['1 failed']);
    expect(seen('serial.write')).toHaveLength(1);
  });

  test('a missing echo counts as a collision, where the adapter has echoed before', () => {
    const { clock, bus, send, seen } = withEcho();
    bus.adapter.echo = false;
    send(1);
    clock.advance(50);
    bus.adapter.echo = true;
    clock.advance(300);

    expect(seen('serial.write').map(({ bytes }) => bytes[4])).toEqual([0, 1, 1]);
  });

  test('an echo that is only late calls the retry off', () => {
    const { clock, bridge, bus, send, seen, outcomes } = withEcho();
    bus.adapter.echo = false;
    send(1);
    clock.advance(110);
    bridge.send({ type: 'serial.data', bytes: numbered(1) });
    clock.advance(300);

    expect(seen('serial.write').map(({ bytes }) => bytes[4])).toEqual([0, 1]);
    expect(outcomes()).toEqual(['1 sent']);
    expect(seen('ibus.unknown')).toEqual([]);
  });

  test.each([
    ['its own echo with a garbled length is sent again', ['18 24 68 EE 01 9B'], 2],
    ["another module's frame, in two halves, is sent once", ['50 04 68', '32 11 1F'], 1],
  ])('a first frame that is followed by %s', (_, reads, writes) => {
    const { clock, bridge, bus, send, seen, outcomes } = transceiverOnBus();
    bus.adapter.echo = false;
    send(1);
    for (const hex of reads) {
      clock.advance(20);
      bridge.send({ type: 'serial.data', bytes: fromHex(hex) });
    }
    clock.advance(500);

    expect([seen('serial.write').length, outcomes()]).toEqual([writes, ['1 sent']]);
  });

  test('an adapter without echo is reported once, and each frame is sent once', () => {
    const { clock, bus, send, arrived, warnings } = transceiverOnBus();
    bus.adapter.echo = false;
    for (const number of [1, 2, 3, 4, 5]) send(number);
    clock.advance(1_000);

    expect(arrived()).toEqual([1, 2, 3, 4, 5]);
    expect(warnings()).toEqual([expect.stringContaining('does not echo')]);
  });
});

describe('receiving', () => {
  test('a frame behind a false length byte is found at the next gap', () => {
    const { clock, bus, seen } = transceiverOnBus();
    bus.noise(`50 30 ${PING}`);
    clock.advance(17);

    expect(seen('ibus.ping')).toHaveLength(1);
  });

  test('a frame between two false starts is found after a silence', () => {
    const { clock, bus, seen } = transceiverOnBus();
    bus.noise(`50 30 ${PING} 50`);
    clock.advance(50);

    expect(seen('ibus.ping')).toHaveLength(1);
  });

  test('a frame that the adapter delivers in two halves, 20 ms apart, is one frame', () => {
    const { clock, bus, seen } = transceiverOnBus();
    bus.noise('68 03 18');
    clock.advance(22);
    bus.noise('01 72');
    clock.advance(5);

    expect(seen('ibus.ping')).toHaveLength(1);
  });

  test('the source filter keeps other modules from the handlers, but not from monitors', () => {
    const { clock, bus, seen, counters } = transceiverOnBus({ sources: ['rad'] });
    bus.send(VOLUME_UP);
    bus.send(PING);
    clock.advance(100);

    expect([seen('ibus.volume').length, seen('ibus.ping').length]).toEqual([0, 1]);
    expect(seen('ibus.traffic').map(({ frame }) => toHex(frame))).toEqual([VOLUME_UP, PING]);
    expect(counters().filtered).toBe(1);
  });

  test('the config names a source that is no module', () => {
    expect(() => parseConfig({ ibus: { sources: ['radio'] } })).toThrow(/ibus.sources.0.*"RAD"/);
  });

  test('whatever noise there is, every frame gets one outcome, and the queue empties', () => {
    const step = fc.record({ noise: fc.nat(12), wait: fc.nat(40), collides: fc.boolean() });
    fc.assert(
      fc.property(fc.array(step, { minLength: 1, maxLength: 12 }), (steps) => {
        const { clock, bus, send, seen } = transceiverOnBus();
        steps.forEach(({ noise, wait, collides }, number) => {
          bus.adapter.collideNext(Number(collides));
          send(number);
          bus.noise(noise);
          clock.advance(wait);
        });
        clock.advance(5_000);
        const tags = seen('ibus.outcome').map(({ tag }) => Number(tag));
        expect(tags.toSorted((first, second) => first - second)).toEqual([...steps.keys()]);
      }),
      { numRuns: 40 },
    );
  });
});

describe('sleep and the adapter', () => {
  test('after 60 s in which only the bridge spoke it sends nothing, until a frame wakes it', () => {
    const { clock, bridge, bus, send, arrived } = transceiverOnBus();
    clock.advance(50_000);
    send(1);
    clock.advance(10_000);
    expect(bridge.latest('ibus.state')).toMatchObject({ state: 'asleep' });
    send(2, { priority: 'answer' });

    bus.send(PING);
    clock.advance(20);
    send(3);
    clock.advance(100);
    expect(arrived()).toEqual([1, 3]);
  });

  test('an unplugged adapter is reported, waited for and used again', () => {
    const { clock, bus, send, arrived, outcomes, warnings } = transceiverOnBus();
    bus.adapter.unplug();
    send(1);
    clock.advance(30_000);
    bus.adapter.plugIn();
    clock.advance(600);
    send(2);
    clock.advance(100);

    expect(arrived()).toEqual([2]);
    expect(outcomes()).toEqual(['1 dropped', '2 sent']);
    expect(warnings()).toEqual([
      expect.stringContaining('unplugged'),
      expect.stringContaining('not there'),
    ]);
  });
});
