import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { NEVER } from 'rxjs';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { receiveFeed } from '../../../actors/wifi/pipeline/receive-feed.js';
import { ReceivedFrame } from '../../../actors/wifi/pipeline/received-frame.js';
import { airFrameOf } from '../../../protocols/wifi/capture/frame-extractor.js';
import { withCrc } from '../../../protocols/wifi/crc.js';
import { buildHeader, FrameType } from '../../../protocols/wifi/mac-header.js';
import { KEY_LENGTHS, TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import { spanOf } from '../../../protocols/wifi/span.js';
import { Lmac, MAX_MPDU_BYTES } from '../../../sim/wifi/lmac/lmac.js';
import { ReceiveRing, WRAP_BIT } from '../../../sim/wifi/lmac/receive-ring.js';
import { upTo } from '../../support/wifi-captures.js';

const OWN = 2;
const arrival = (number) => ({ number, time: 0.5, stamp: 1.7e15, rssi: -60, reception: 3 });
const header = (to = OWN, type: number = FrameType.data) =>
  buildHeader({ type, addresses: [to, 4] });
const data = (length = 100, to = OWN) => Buffer.concat([header(to), Buffer.alloc(length, 'body')]);

function read(ring, descriptor) {
  const frame = new ReceivedFrame();
  ring.read(descriptor, frame);
  return frame;
}

describe('a ring', () => {
  test('chains a frame across its end, flips the wrap bit, and transfers any part', () => {
    const ring = new ReceiveRing(512);
    ring.write(spanOf(Buffer.alloc(300)), arrival(1));
    ring.release(ring.take(1)[0]);
    const frame = Buffer.from(upTo(204));
    ring.write(spanOf(frame), arrival(2), 4);
    const [descriptor] = ring.take(1);

    expect(ring.pointers).toEqual({ read: 352, write: WRAP_BIT + 104 });
    expect(read(ring, descriptor).mpdu).toEqual(frame.subarray(0, 200));
    expect(ring.transfer(descriptor, 100, 30)).toEqual(frame.subarray(100, 130));
    expect(ring.transfer(descriptor, 190, 30)).toEqual(frame.subarray(190, 200));
    expect(read(ring, descriptor).arrival).toEqual(arrival(2));
  });

  test('leaves nothing of an earlier frame in the object that it reads into', () => {
    const ring = new ReceiveRing(512);
    ring.write(spanOf(data()), arrival(1));
    const [descriptor] = ring.take(1);
    const used = read(ring, descriptor);
    const setByTheMac = ['isRetained', 'isImmediate', 'arrival', 'header', 'content', 'earlyBody'];
    for (const part of [used, used.header, used.arrival]) {
      for (const field of Object.keys(part))
        if (!setByTheMac.includes(field)) part[field] = 'stale';
    }
    ring.read(descriptor, used);

    expect(used).toEqual(read(ring, descriptor));
  });

  test('never overwrites a frame that is not released', () => {
    const step = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constant('release'));
    fc.assert(
      fc.property(fc.array(step, { minLength: 80, maxLength: 80 }), (steps) => {
        const ring = new ReceiveRing(640);
        const unreleased = [];
        steps.forEach((step, index) => {
          if (step !== 'release') {
            const frame = Buffer.alloc(step, index + 1);
            if (ring.write(spanOf(frame), arrival(index)))
              unreleased.push([ring.take(1)[0], frame]);
            else expect(unreleased).not.toEqual([]);
          } else if (unreleased.length > 0) {
            const [descriptor, frame] = unreleased.shift();
            expect(read(ring, descriptor).mpdu.equals(frame)).toBe(true);
            ring.release(descriptor);
          }
        });
      }),
    );
  });
});

function chip(options = {}, keys = []) {
  const clock = new VirtualClock();
  const uploaded = [];
  const discarded = [];
  const upper = {
    keysFor: () => keys,
    receive: ({ arrival, body }) => uploaded.push({ number: arrival.number, body: `${body}` }),
    prepare: () => undefined,
    deliveries: NEVER,
  };
  const discard = (_, reason) => discarded.push(reason);
  const actors = new ActorSystem(clock).spawner('wifi', (error) => discarded.push(error));
  const lmac = new Lmac({ name: 'chip', address: OWN, actors, discard, ...options });
  receiveFeed(lmac.batches, upper).subscribe();
  let count = 0;
  const hear = (...frames) =>
    frames.forEach((frame) => lmac.receive(airFrameOf(withCrc(frame), 'good'), arrival(count++)));
  const numbers = () => uploaded.map(({ number }) => number);
  return {
    clock,
    lmac,
    hear,
    uploaded,
    numbers,
    discarded,
    snapshot: () => lmac.interrupt.getSnapshot(),
  };
}

describe('the lower MAC', () => {
  test('raises one interrupt for eight frames, or after a short wait for fewer', () => {
    const { clock, hear, numbers, snapshot } = chip();
    hear(...upTo(11).map(() => data()));
    expect(numbers()).toEqual(upTo(8));

    clock.advance(1);
    expect(numbers()).toEqual(upTo(11));
    expect(snapshot().context.interrupts).toBe(2);
  });

  test('hands an RTS over at once, but keeps a BAR in its place among the data', () => {
    const { clock, hear, numbers } = chip();
    hear(data(), header(OWN, FrameType.blockAckRequest), header(OWN, FrameType.rts));
    clock.advance(1);

    expect(numbers()).toEqual([2, 0, 1]);
  });

  test('stalls without host descriptors, counts what overflows, and resumes in order', () => {
    const { clock, lmac, hear, numbers, discarded, snapshot } = chip({
      ringBytes: 1024,
      hostDescriptors: 2,
      onInterrupt: () => undefined,
    });
    hear(...upTo(9).map(() => data()));
    clock.advance(1);
    expect(snapshot()).toMatchObject({
      value: 'stalled',
      context: { counters: { overflows: 2, stalls: 1 } },
    });
    expect(discarded).toEqual(['ring-overflow', 'ring-overflow']);

    lmac.supplyDescriptors(3);
    expect([numbers(), snapshot().value]).toEqual([upTo(5), 'stalled']);
    lmac.supplyDescriptors(10);
    expect([numbers(), snapshot().value]).toEqual([upTo(7), 'idle']);
    expect(lmac.deferred.freeBytes).toBe(1024);
  });

  test("takes others' frames only in monitor mode", () => {
    const [own, monitor] = [chip(), chip({ address: undefined })];
    for (const { hear, clock } of [own, monitor]) {
      hear(data(9, 8));
      clock.advance(1);
    }

    expect([own.discarded, monitor.numbers()]).toEqual([['not-for-us'], [0]]);
  });

  test('discards what no receiver could use', () => {
    const { lmac, hear, discarded } = chip();
    hear(
      data().fill(0x09, 0, 1),
      data().fill(0x0c, 0, 1),
      header().subarray(0, 20),
      data(MAX_MPDU_BYTES),
    );
    lmac.receive(airFrameOf(data(), 'bad'), arrival(9));

    expect(discarded).toEqual(['bad-version', 'unsupported', 'malformed', 'too-long', 'bad-fcs']);
  });

  test.each(['CCMP-128', 'GCMP-256', 'TKIP', 'WEP-40'])(
    'trims the FCS, and the IV and check value of %s',
    (cipher) => {
      const key = new TemporalKey(cipher, Buffer.alloc(KEY_LENGTHS[cipher]));
      const { clock, hear, uploaded } = chip({}, [key]);
      hear(key.seal(header(), Buffer.from('just this')));
      clock.advance(1);

      expect(uploaded).toEqual([{ number: 0, body: 'just this' }]);
    },
  );
});
