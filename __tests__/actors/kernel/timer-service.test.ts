import { describe, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { debounceTime, interval, Subject, take } from 'rxjs';

import { settlesWithin, sleep } from '../../../actors/kernel/clock.js';
import { KernelTimers } from '../../../actors/kernel/kernel-timers.js';
import { schedulerOn } from '../../../actors/kernel/scheduler.js';
import { SoftwareTimer } from '../../../actors/kernel/software-timer.js';
import { TimerService } from '../../../actors/kernel/timer-service.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { realClock } from '../../../io/kernel/real-clock.js';
import { isKernelTimeBefore } from '../../../protocols/kernel/kernel-time.js';

function manualTime() {
  const host = { time: 0, alarm: undefined };
  const service = new TimerService({
    now: () => host.time,
    arm: (deadline, ring) => (host.alarm = { deadline, ring }),
    disarm: () => (host.alarm = undefined),
  });
  const ringAt = (time) => {
    host.time = time;
    host.alarm.ring();
  };
  return { host, service, ringAt };
}

describe('the timer service', () => {
  test('fires what a sorted list would, whatever is set, cleared and advanced', () => {
    const step = fc.tuple(fc.constantFrom('set', 'set', 'clear', 'advance'), fc.nat(50));
    fc.assert(
      fc.property(fc.array(step, { maxLength: 200, size: 'max' }), (steps) => {
        const clock = new VirtualClock();
        const [fired, expected] = [[], []];
        let waiting = [];
        steps.forEach(([action, amount], name) => {
          if (action === 'set') {
            const handle = clock.setTimeout(() => fired.push([name, clock.now()]), amount * 3);
            waiting.push({ name, due: clock.now() + amount * 3, handle });
          } else if (action === 'clear') {
            clock.clearTimeout(waiting.splice(amount % (waiting.length + 1), 1)[0]?.handle);
          } else {
            clock.advance(amount);
            const due = waiting.filter((timer) => timer.due <= clock.now());
            expected.push(
              ...due.sort((a, b) => a.due - b.due).map((timer) => [timer.name, timer.due]),
            );
            waiting = waiting.filter((timer) => !due.includes(timer));
          }
          expect(clock.actor.getSnapshot().value).toBe(waiting.length ? 'armed' : 'idle');
        });
        expect(fired).toEqual(expected);
      }),
    );
  });

  test('keeps the host timer on the earliest deadline, and none when idle', () => {
    const { host, service, ringAt } = manualTime();
    const late = service.setTimeout(jest.fn(), 500);
    service.setTimeout(jest.fn(), 100);
    expect(host.alarm.deadline).toBe(100);

    ringAt(100);
    expect(host.alarm.deadline).toBe(500);
    service.clearTimeout(late);
    expect(host.alarm).toBeUndefined();
  });

  test('never fires early, even when the host timer does', () => {
    const { service, ringAt } = manualTime();
    const callback = jest.fn();
    service.setTimeout(callback, 8);

    ringAt(7.6);
    expect(callback).not.toHaveBeenCalled();
    ringAt(8.6);
    expect(callback).toHaveBeenCalledTimes(1);
  });

  test('a timer that keeps setting itself gives the host a turn in between', () => {
    const { host, service, ringAt } = manualTime();
    let rounds = 0;
    const again = () => ++rounds < 100 && service.setTimeout(again, 0);
    service.setTimeout(again, 0);

    ringAt(0);

    expect([rounds, host.alarm.deadline]).toEqual([1, 0]);
  });

  test('timers that fall due during a slow one wait for the next ring', () => {
    const { host, service, ringAt } = manualTime();
    const later = jest.fn();
    service.setTimeout(() => (host.time = 50), 10);
    service.setTimeout(later, 20);

    ringAt(10);

    expect([later.mock.calls.length, host.alarm.deadline]).toEqual([0, 20]);
  });

  test('loses no timer when another one throws', () => {
    const clock = new VirtualClock();
    const callback = jest.fn();
    clock.setTimeout(() => JSON.parse('{'), 5);
    clock.setTimeout(callback, 5);

    expect(() => clock.advance(10)).toThrow(/JSON/);
    clock.advance(10);
    expect(callback).toHaveBeenCalledTimes(1);
  });

  test('runs on real time, in order', async () => {
    const clock = realClock();
    const fired = [];
    const far = clock.setTimeout(() => fired.push('in a year'), 365 * 86_400_000);
    clock.setTimeout(() => fired.push('first'), 1);
    await sleep(clock, 5);
    clock.clearTimeout(far);

    expect(fired).toEqual(['first']);
    expect(clock.actor.getSnapshot().value).toBe('idle');
  });

  test('schedules RxJS operators', () => {
    const clock = new VirtualClock();
    const seen = [];
    const keys = new Subject();
    const note = (value) => seen.push([value, clock.now()]);
    interval(100, schedulerOn(clock)).pipe(take(2)).subscribe(note);
    keys.pipe(debounceTime(50, schedulerOn(clock))).subscribe(note);

    keys.next('a');
    clock.advance(30);
    keys.next('b');
    clock.advance(1_000);

    expect(seen).toEqual([
      ['b', 80],
      [0, 100],
      [1, 200],
    ]);
    expect(clock.pending).toBe(0);
  });

  test('lets promises run between timers, on request', async () => {
    const clock = new VirtualClock();
    const twoSleeps = () => sleep(clock, 10).then(() => sleep(clock, 10));
    const outcomes = Promise.all([15, 25].map((limit) => settlesWithin(clock, limit, twoSleeps())));

    await clock.advanceAsync(100);

    expect(await outcomes).toEqual([false, true]);
  });
});

describe('kernel timers', () => {
  function kernel(start = 0) {
    const clock = new VirtualClock(start);
    const expired = [];
    const timers = new KernelTimers(clock, ({ timerId, taskId }) =>
      expired.push([timerId, taskId, timers.time()]),
    );
    return { clock, expired, timers };
  }

  test('setting the same id and task replaces; another task is another timer', () => {
    const { clock, expired, timers } = kernel();
    timers.set(1, 1, 100);
    timers.set(1, 2, 250);
    timers.set(1, 1, 300);

    clock.advance(1);

    expect(expired).toEqual([
      [1, 2, 250],
      [1, 1, 300],
    ]);
    expect(timers.isActive(1, 1)).toBe(false);
  });

  test('clear and reset leave nothing to fire', () => {
    const { clock, timers } = kernel();
    for (const id of [1, 2, 3]) timers.set(id, 0, 100);

    expect([timers.clear(1, 0), timers.clear(1, 0), timers.isActive(2, 0)]).toEqual([
      true,
      false,
      true,
    ]);
    timers.reset();
    expect([clock.pending, timers.isActive(2, 0)]).toEqual([0, false]);
  });

  test.each([300_000_001, -1, 0.5, NaN])(
    'a delay of %d is refused, and the old timer stays',
    (delay) => {
      const { timers } = kernel();
      timers.set(1, 1, 300_000_000);

      expect(() => timers.set(1, 1, delay)).toThrow(/300 s/);
      expect(timers.isActive(1, 1)).toBe(true);
    },
  );

  test('a timer spans the wrap of the 32-bit clock', () => {
    const { clock, expired, timers } = kernel((2 ** 32 - 100) / 1000);
    const start = timers.time();
    timers.set(1, 1, 300);
    expect(timers.isPast(200)).toBe(false);

    clock.advance(1);

    expect(expired).toEqual([[1, 1, 200]]);
    expect(timers.isPast(start)).toBe(true);
  });

  test('times compare rightly wherever they lie', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 2 ** 32 - 1 }), fc.nat(300_000_000), (time, delay) => {
        expect(isKernelTimeBefore(time, (time + delay) >>> 0)).toBe(delay > 0);
        expect(isKernelTimeBefore((time + delay) >>> 0, time)).toBe(false);
      }),
    );
  });
});

describe('software timers', () => {
  test('a one-shot timer waits for start, and reload begins its period again', () => {
    const clock = new VirtualClock();
    const fired = [];
    const timer = new SoftwareTimer(clock, { periodMs: 100 }, () => fired.push(clock.now()));
    clock.advance(500);
    timer.start();
    clock.advance(60);
    timer.start();
    expect(timer.expiresAt).toBe(600);

    timer.reload();
    clock.advance(1_000);

    expect([fired, timer.running]).toEqual([[660], false]);
  });

  test('a periodic timer changes period, and can stop itself', () => {
    const clock = new VirtualClock();
    const fired = [];
    const timer = new SoftwareTimer(clock, { periodMs: 100, periodic: true }, () => {
      if (fired.push(clock.now()) === 4) timer.stop();
    });
    timer.start();
    clock.advance(250);
    timer.changePeriod(30);
    clock.advance(1_000);

    expect(fired).toEqual([100, 200, 280, 310]);
    expect(() => timer.changePeriod(0)).toThrow(/more than 0/);
  });

  test('a late periodic timer keeps its beat, and skips those that it missed', () => {
    const { service, ringAt } = manualTime();
    const timer = new SoftwareTimer(service, { periodMs: 100, periodic: true }, jest.fn());
    timer.start();

    ringAt(103);
    expect(timer.expiresAt).toBe(200);
    ringAt(470);
    expect(timer.expiresAt).toBe(500);
  });
});
