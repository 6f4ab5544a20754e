import { expect, jest, test } from '@jest/globals';

import { EventBus } from '../../../actors/kernel/event-bus.js';

test('listeners run at once, in order of registration, each with its context', () => {
  const bus = new EventBus();
  const calls = [];
  const listener = (event, context) => calls.push([context, event.value]);
  bus.register('a', listener, 'first');
  bus.register('b', listener, 'other');
  bus.register('a', listener, 'second');

  bus.trigger({ type: 'a', value: 7 });

  expect(calls).toEqual([
    ['first', 7],
    ['second', 7],
  ]);
});

test('unregister says whether it found the callback', () => {
  const bus = new EventBus();
  const listener = jest.fn();
  bus.register('a', listener);

  expect(bus.unregister('b', listener)).toBe(false);
  expect(bus.unregister('a', listener)).toBe(true);
  expect(bus.unregister('a', listener)).toBe(false);
  bus.trigger({ type: 'a' });
  expect(listener).not.toHaveBeenCalled();
});

test('the 193rd callback is refused until one is removed', () => {
  const bus = new EventBus();
  const listener = jest.fn();
  for (let count = 0; count < 192; count++) bus.register('a', listener);

  expect(() => bus.register('b', listener)).toThrow(/192 callbacks/);
  expect(bus.counters.refusedCallbacks).toBe(1);
  bus.unregister('a', listener);
  bus.register('b', listener);
  bus.trigger({ type: 'b' });
  expect(listener).toHaveBeenCalledTimes(1);
});

test('a listener that throws is reported, stays registered, and stops nobody', () => {
  const onError = jest.fn();
  const bus = new EventBus(onError);
  const later = jest.fn();
  bus.register('a', () => {
    throw new Error('broken');
  });
  bus.register('a', later);

  bus.trigger({ type: 'a' });
  bus.trigger({ type: 'a' });

  expect(later).toHaveBeenCalledTimes(2);
  expect(onError.mock.calls).toEqual(Array(2).fill([new Error('broken'), { type: 'a' }]));
});

test('a trigger from a listener waits until everyone has seen the current event', () => {
  const bus = new EventBus();
  const seen = [];
  bus.register('a', () => bus.trigger({ type: 'b' }));
  bus.stream('a', 'b').subscribe(({ type }) => seen.push(type));

  bus.trigger({ type: 'a' });

  expect(seen).toEqual(['a', 'b']);
});

test('during an event, a new listener misses it and a removed one is not called', () => {
  const bus = new EventBus();
  const [added, removed] = [jest.fn(), jest.fn()];
  bus.register('a', () => {
    bus.register('a', added);
    bus.unregister('a', removed);
  });
  bus.register('a', removed);

  bus.trigger({ type: 'a' });

  expect([added.mock.calls, removed.mock.calls]).toEqual([[], []]);
});

test('an endless exchange is cut and reported, and the bus works on', () => {
  const onError = jest.fn();
  const bus = new EventBus(onError);
  const other = jest.fn();
  bus.register('ping', () => bus.trigger({ type: 'ping' }));
  bus.register('other', other);

  bus.trigger({ type: 'ping' });
  bus.trigger({ type: 'other' });

  expect(onError.mock.calls).toEqual([
    [new RangeError('cut a loop of 10000 events'), { type: 'ping' }],
  ]);
  expect(other).toHaveBeenCalledTimes(1);
});
