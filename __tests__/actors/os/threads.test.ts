import { describe, expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { Rtos } from '../../../actors/os/client/rtos.js';
import { rig } from './rig.js';

describe('threads', () => {
  test('the most urgent runs first, and equals take turns', () => {
    const { clock, os, story, thread } = rig();
    for (const [name, priority] of [
      ['a', 5],
      ['b', 5],
      ['urgent', 0],
    ]) {
      thread(name, priority, function* () {
        story.push(`${os.currentThread.name}1`);
        yield* os.sleep(0);
        story.push(`${name}2`);
      });
    }
    expect(story).toEqual([]);

    clock.advance(0);

    expect(story).toEqual(['urgent1', 'urgent2', 'a1', 'b1', 'a2', 'b2']);
    expect([os.threads(), os.currentThread, clock.pending]).toEqual([[], undefined, 0]);
  });

  test('a changed priority decides the next turn', () => {
    const { clock, os, story, thread } = rig();
    const [, second] = ['first', 'second'].map((name) =>
      thread(name, 5, function* () {
        yield* os.sleep(10);
        story.push(name);
      }),
    );
    clock.advance(5);
    second.setPriority(1);
    clock.advance(5);

    expect(story).toEqual(['second', 'first']);
    expect(() => second.setPriority(10)).toThrow('from 0 to 9');
  });

  test('a suspended thread sleeps on, but runs only once resumed', () => {
    const { clock, os, story, thread } = rig();
    const sleeper = thread('sleeper', 5, function* () {
      yield* os.sleep(100);
      story.push(clock.now());
      os.currentThread.suspend();
      yield* os.sleep(0);
      story.push(clock.now());
    });
    clock.advance(50);
    sleeper.suspend();
    clock.advance(200);
    sleeper.resume();
    clock.advance(50);
    expect(sleeper.state).toBe('suspended');
    sleeper.resume();
    clock.advance(0);

    expect([story, sleeper.state]).toEqual([[250, 300], 'finished']);
  });

  test('a forced wake ends a sleep early, and a wait with an error', () => {
    const { clock, os, story, thread } = rig();
    const never = os.createSemaphore({ max: 1 });
    const waiter = thread('waiter', 5, function* () {
      story.push(yield* os.sleep(1_000));
      yield* never.take();
    });
    for (let wakes = 0; wakes < 2; wakes++) {
      clock.advance(10);
      waiter.wake();
    }
    clock.advance(0);

    expect(story).toEqual([false, 'waiter: forced at 20']);
  });

  test('join returns the result, passes on a failure, and can time out', () => {
    const { clock, os, story, thread } = rig();
    const after = (name, outcome) =>
      thread(name, 5, function* () {
        yield* os.sleep(30);
        return outcome();
      });
    const good = after('good', () => 42);
    const bad = after('bad', () => {
      throw new Error('broke');
    });
    thread('hasty', 5, () => good.join({ timeoutMs: 10 }));
    thread('patient', 5, function* () {
      story.push(yield* good.join());
      yield* bad.join();
    });
    clock.advance(30);

    expect(story).toEqual(['hasty: timeout at 10', 'bad: broke at 30', 42, 'patient: broke at 30']);
  });

  test('a deleted thread cleans up, and its joiners are told', () => {
    const { clock, os, story, thread } = rig();
    const mutex = os.createMutex();
    const victim = thread('victim', 5, function* () {
      yield* mutex.lock();
      try {
        yield* os.sleep(1_000);
      } finally {
        mutex.unlock();
        story.push('cleaned up');
      }
    });
    thread('joiner', 5, () => victim.join());
    const quitter = thread('quitter', 5, function* () {
      os.currentThread.delete();
      story.push(yield* os.sleep(1));
    });
    clock.advance(5);
    victim.delete();
    clock.advance(0);

    expect(story).toEqual(['cleaned up', 'joiner: deleted at 5']);
    expect([quitter.state, clock.pending]).toEqual(['deleted', 0]);
  });

  test('the status lists what each thread waits for', () => {
    const { clock, os, thread } = rig();
    const keys = os.createQueue({ name: 'keys', capacity: 1 });
    thread('reader', 2, () => keys.pop());
    thread('reader', 7, () => os.sleep(50)).suspend();
    clock.advance(0);

    expect(os.threadStatus().split('\n')).toEqual([
      'Thread    Priority  State      Waiting for',
      'reader    2         blocked    keys',
      'reader#2  7         suspended',
    ]);
  });

  test('the inspector lists threads and objects while they exist', () => {
    const { clock } = rig();
    const system = new ActorSystem(clock);
    const os = new Rtos(clock, { showIn: system });
    os.createMutex({ name: 'lock' });
    os.createThread({ name: 'brief' }, () => os.sleep(5));
    const machines = () => system.actors().map(({ machine }) => machine);

    expect(machines()).toEqual(['threadScheduler', 'mutex', 'thread']);
    clock.advance(5);
    expect(machines()).toEqual(['threadScheduler', 'mutex']);
  });

  test('the millisecond count wraps at 32 bits', () => {
    const { clock, os } = rig();
    clock.advance(2 ** 32 - 1);
    expect(os.milliseconds()).toBe(0xffff_ffff);
    clock.advance(3);
    expect(os.milliseconds()).toBe(2);
  });
});

describe('the scheduling lock and critical sections', () => {
  test('an urgent thread waits for the last unlock', () => {
    const { clock, os, story, thread } = rig();
    const queue = os.createQueue({ capacity: 4 });
    thread('urgent', 0, function* () {
      for (;;) story.push(`got ${yield* queue.pop()}`);
    });
    thread('holder', 5, function* () {
      os.lockScheduling();
      os.lockScheduling();
      yield* queue.push(1);
      os.unlockScheduling();
      yield* queue.push(2);
      story.push('unlocking');
      os.unlockScheduling();
      yield* queue.push(3);
      story.push('pushed 3');
    });
    clock.advance(0);

    expect(story).toEqual(['unlocking', 'got 1', 'got 2', 'pushed 3', 'got 3']);
    expect(() => os.unlockScheduling()).toThrow(expect.objectContaining({ code: 'notOwner' }));
  });

  test('timers run on under the lock, but wait for the end of a critical section', () => {
    const { clock, os, story } = rig();
    const timer = os.createTimer({ periodMs: 10 }, () => story.push(clock.now()));
    os.lockScheduling();
    timer.start();
    clock.advance(50);
    os.enterCritical();
    os.enterCritical();
    timer.start();
    clock.advance(50);
    os.exitCritical();
    clock.advance(50);
    os.exitCritical();

    expect(story).toEqual([10, 150]);
  });

  test('waiting in a critical section is an error, which does not stop the other threads', () => {
    const { clock, os, story, thread } = rig();
    thread('careless', 0, function* () {
      os.enterCritical();
      os.lockScheduling();
      yield* os.sleep(5);
    });
    thread('other', 5, function* () {
      story.push(yield* os.sleep(5));
    });
    clock.advance(5);

    expect(story).toEqual(['careless: cannotWait at 0', true]);
  });
});

describe('workers', () => {
  test('events run in order on the worker, and survive one that throws', () => {
    const { clock, os, story } = rig();
    const worker = os.createWorker({ name: 'net', capacity: 3 });
    worker.post(function* () {
      yield* os.sleep(10);
      story.push(os.currentThread.name);
    });
    worker.post(() => {
      throw new Error('broke');
    });
    worker.post(() => story.push('last'));

    expect(() => worker.post(() => story.push('lost'))).toThrow(
      expect.objectContaining({ code: 'full' }),
    );
    clock.advance(10);
    expect(story).toEqual(['net', 'net: broke at 10', 'last']);
  });

  test('timed events repeat until ended, are counted when missed, and end with the worker', () => {
    const { clock, os, story } = rig();
    const worker = os.createWorker({ capacity: 1 });
    const end = worker.every(10, () => story.push(clock.now()));
    clock.advance(25);
    end();
    worker.thread.suspend();
    worker.every(10, () => story.push('never'));
    clock.advance(30);
    worker.delete();

    expect([story, worker.missedEvents, clock.pending]).toEqual([[10, 20], 2, 0]);
    expect(() => worker.post(() => undefined)).toThrow(
      expect.objectContaining({ code: 'deleted' }),
    );
  });
});
