import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { rig } from './rig.js';

const failing = (code) => expect.objectContaining({ name: 'OsError', code });

describe('queues', () => {
  test('items come out in order, unless pushed at the front', () => {
    const queue = rig().os.createQueue({ capacity: 3 });
    expect(queue.isEmpty).toBe(true);
    queue.tryPush('a');
    queue.tryPush('b');
    queue.tryPush('urgent', { atFront: true });

    expect([queue.isFull, queue.length, queue.tryPush('c')]).toEqual([true, 3, false]);
    expect([1, 2, 3, 4].map(() => queue.tryPop())).toEqual(['urgent', 'a', 'b', undefined]);
  });

  test('a push and a pop each time out, and change nothing', () => {
    const { clock, os, story, thread } = rig();
    const [full, empty] = [1, 1].map((capacity) => os.createQueue({ capacity }));
    full.tryPush('old');
    thread('pusher', 5, () => full.push('new', { timeoutMs: 20 }));
    thread('popper', 5, () => empty.pop({ timeoutMs: 10 }));
    thread('hasty', 5, () => empty.pop({ timeoutMs: 0 }));
    clock.advance(20);
    empty.tryPush('late');

    expect(story).toEqual([
      'hasty: timeout at 0',
      'popper: timeout at 10',
      'pusher: timeout at 20',
    ]);
    expect([full.tryPop(), full.tryPop(), empty.tryPop()]).toEqual(['old', undefined, 'late']);
  });

  test("whatever the priorities and pauses, each producer's items arrive once and in order", () => {
    const party = fc.record({ priority: fc.nat(9), pauseMs: fc.nat(3) });
    const parties = fc.array(party, { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(
        parties,
        party,
        fc.integer({ min: 1, max: 3 }),
        (producers, consumer, capacity) => {
          const { clock, os, story, thread } = rig();
          const queue = os.createQueue({ capacity });
          const received = producers.map(() => []);
          producers.forEach(({ priority, pauseMs }, from) =>
            thread('producer', priority, function* () {
              for (const item of [1, 2, 3, 4]) {
                yield* queue.push({ from, item });
                yield* os.sleep(pauseMs);
              }
            }),
          );
          thread('consumer', consumer.priority, function* () {
            for (;;) {
              const { from, item } = yield* queue.pop();
              received[from].push(item);
              yield* os.sleep(consumer.pauseMs);
            }
          });
          clock.advance(100);
          expect([story, received]).toEqual([[], producers.map(() => [1, 2, 3, 4])]);
        },
      ),
      { numRuns: 40 },
    );
  });
});

describe('semaphores', () => {
  test('the count stays between 0 and the maximum', () => {
    const { os } = rig();
    const semaphore = os.createSemaphore({ max: 3, initial: 2 });
    semaphore.give();

    expect(() => semaphore.give()).toThrow(failing('full'));
    expect([1, 2, 3, 4].map(() => semaphore.tryTake())).toEqual([true, true, true, false]);
    expect(() => os.createSemaphore({ max: 1, initial: 2 })).toThrow('from 0 to 1');
  });

  test('waiters are served by priority, then in order, passing over a suspended one', () => {
    const { clock, os, story, thread } = rig();
    const semaphore = os.createSemaphore({ max: 1 });
    const threads = Object.entries({ low: 7, first: 3, second: 3, held: 0 }).map(
      ([name, priority]) => {
        const waiter = thread(name, priority, function* () {
          yield* semaphore.take();
          story.push(name);
        });
        clock.advance(1);
        return waiter;
      },
    );
    threads[3].suspend();
    for (let gives = 0; gives < 4; gives++) {
      semaphore.give();
      clock.advance(1);
    }
    threads[3].resume();
    clock.advance(0);

    expect([story, semaphore.count]).toEqual([['first', 'second', 'low', 'held'], 0]);
  });
});

describe('mutexes', () => {
  test('the owner may nest; others wait for its last unlock, and cannot unlock', () => {
    const { clock, os, story, thread } = rig();
    const mutex = os.createMutex();
    thread('owner', 5, function* () {
      yield* mutex.lock();
      story.push(mutex.tryLock());
      for (let unlocks = 0; unlocks < 2; unlocks++) {
        yield* os.sleep(10);
        mutex.unlock();
      }
      yield* os.sleep(10);
    });
    thread('rival', 5, function* () {
      story.push(mutex.tryLock());
      expect(() => mutex.unlock()).toThrow(failing('notOwner'));
      yield* mutex.lock();
      story.push([mutex.owner, clock.now()]);
    });
    clock.advance(50);

    expect(story).toEqual([true, false, ['rival', 20]]);
  });

  test('a deadlock is reported with its cycle, and the others go on', () => {
    const { clock, os, thread } = rig();
    const forks = ['left', 'middle', 'right'].map((name) => os.createMutex({ name }));
    const diners = ['a', 'b', 'c'].map((name, seat) =>
      thread(name, 5, function* () {
        yield* forks[seat].lock();
        yield* os.sleep(1);
        yield* forks[(seat + 1) % 3].lock();
      }),
    );
    clock.advance(1);

    expect(diners.map(({ state }) => state)).toEqual(['finished', 'finished', 'failed']);
    expect(diners[2].error).toMatchObject({
      message: 'Deadlock: c → left → a → middle → b → right → c',
      cycle: ['c', 'left', 'a', 'middle', 'b', 'right', 'c'],
    });
  });

  test('joining oneself is a deadlock too', () => {
    const { clock, os, story, thread } = rig();
    thread('vain', 5, () => os.currentThread.join());
    clock.advance(0);

    expect(story).toEqual(['vain: deadlock at 0']);
  });
});

test('event flags wake those who wait for any, and later those who wait for all', () => {
  const { clock, os, story, thread } = rig();
  const flags = os.createEventFlags();
  const top = 2 ** 31;
  for (const options of [{ mode: 'any' }, { mode: 'all', clear: true }]) {
    thread(options.mode, 5, function* () {
      story.push([options.mode, yield* flags.wait(top + 1, options), clock.now()]);
    });
  }
  for (const bits of [4, top, 1]) {
    clock.advance(10);
    flags.set(bits);
  }
  clock.advance(0);

  expect(story).toEqual([
    ['any', top, 20],
    ['all', top + 1, 30],
  ]);
  expect(flags.bits).toBe(4);
  flags.clear(4);
  expect(flags.actor.getSnapshot().value).toBe('clear');
});

test.each([
  ['queue', (os) => os.createQueue({ capacity: 1 }), (queue) => queue.pop()],
  ['semaphore', (os) => os.createSemaphore({ max: 1 }), (semaphore) => semaphore.take()],
  ['set of flags', (os) => os.createEventFlags(), (flags) => flags.wait(1)],
  ['mutex', (os) => os.createMutex(), (mutex) => mutex.lock({ timeoutMs: 500 })],
])(
  'deleting a %s wakes its waiters with an error, and refuses latecomers',
  (_kind, create, wait) => {
    const { clock, os, story, thread } = rig();
    const object = create(os);
    const hog = thread('hog', 0, function* () {
      object.tryLock?.();
      yield* os.sleep(Infinity);
    });
    thread('waiter', 5, () => wait(object));
    clock.advance(10);
    object.delete();
    thread('latecomer', 5, () => wait(object));
    clock.advance(0);

    expect(story).toEqual(['waiter: deleted at 10', 'latecomer: deleted at 10']);
    expect([hog.state, clock.pending]).toEqual(['blocked', 0]);
  },
);
