import { expect } from '@jest/globals';

import * as kernel from '../../../machines/kernel/catalogue.js';
import * as os from '../../../machines/os/catalogue.js';

const events = (...types) => types.map((type) => ({ type }));

export const models = [
  {
    machine: kernel.supervisorMachine,
    inputs: [{ actor: 'lamp' }],
    events: [{ type: 'supervisor.crashed', actor: 'lamp', error: 'oops' }],
    rests: [],
    check({ before, after, sent }) {
      const waitIsOver = before.matches('backingOff') && !after.matches('backingOff');
      const afresh = after.context.crashes > 1 || undefined;
      expect(sent('supervisor.restart')).toEqual(
        waitIsOver ? [{ type: 'supervisor.restart', actor: 'lamp', afresh }] : [],
      );
    },
  },
  {
    machine: kernel.timerMachine,
    events: [{ type: 'timer.scheduled', deadline: 5 }, ...events('timer.drained', 'timer.rang')],
    // It is the clock, so it can have no timer of its own.
    rests: ['idle', 'armed', 'firing'],
    check: ({ after }) => expect(after.context.deadline === null).toBe(after.matches('idle')),
  },
  {
    machine: kernel.stateWriterMachine,
    events: [{ type: 'writer.failed', cause: 'full' }, ...events('writer.changed', 'writer.wrote')],
    // A second write beside one that hangs would share its draft file.
    rests: ['saved', 'writing'],
    check({ before, event, after, sent }) {
      if (before.matches('writing')) expect(sent('writer.write')).toEqual([]);
      if (event.type === 'writer.changed') expect(after.matches('saved')).toBe(false);
    },
  },
  {
    machine: os.threadMachine,
    inputs: [{ priority: 5 }],
    events: [
      ...events(
        'thread.run',
        'thread.yield',
        'thread.suspend',
        'thread.resume',
        'thread.finish',
        'thread.fail',
        'thread.delete',
      ),
      ...[null, 10].map((timeoutMs) => ({ type: 'thread.block', on: 'keys', timeoutMs })),
      { type: 'thread.wake', reason: 'served' },
      { type: 'thread.prioritise', priority: 1 },
    ],
    rests: ['alive.work.ready', 'alive.work.running', 'alive.work.blocked.forever', 'alive.hold'],
    check({ after }) {
      if (after.matches('alive'))
        expect(after.context.waitingFor !== null).toBe(after.matches('alive.work.blocked'));
    },
  },
  {
    machine: os.threadSchedulerMachine,
    events: events(
      'scheduler.lock',
      'scheduler.unlock',
      'scheduler.enterCritical',
      'scheduler.exitCritical',
    ),
    rests: ['switching', 'interrupts'],
    check({ after }) {
      const { lockDepth, criticalDepth } = after.context;
      expect(Math.min(lockDepth, criticalDepth)).toBeGreaterThanOrEqual(0);
      expect(after.hasTag('noSwitching')).toBe(lockDepth + criticalDepth > 0);
    },
  },
  {
    machine: os.semaphoreMachine,
    inputs: [1, 3].map((max) => ({ count: 0, max })),
    events: events('semaphore.give', 'semaphore.take', 'os.delete'),
    rests: ['counting', 'empty', 'full'],
    check({ before: { context }, event, after }) {
      const wanted =
        context.count + ({ 'semaphore.give': 1, 'semaphore.take': -1 }[event.type] ?? 0);
      expect(after.context.count).toBe(Math.min(Math.max(wanted, 0), context.max));
    },
  },
  {
    machine: os.queueMachine,
    inputs: [1, 3].map((capacity) => ({ capacity })),
    events: [true, false]
      .map((atFront) => ({ type: 'queue.push', item: atFront, atFront }))
      .concat(events('queue.pop', 'os.delete')),
    rests: ['empty', 'holding', 'full'],
    check({ after: { context, value } }) {
      expect(context.items.length).toBeLessThanOrEqual(context.capacity);
      if (value !== 'deleted') expect(value === 'empty').toBe(context.items.length === 0);
    },
  },
  {
    machine: os.mutexMachine,
    events: [
      ...['a', 'b'].flatMap((thread) =>
        ['mutex.lock', 'mutex.unlock'].map((type) => ({ type, thread })),
      ),
      { type: 'os.delete' },
    ],
    rests: ['free', 'locked'],
    check({ before, event, after }) {
      if (before.matches('locked') && event.thread !== before.context.owner)
        expect(after.context).toEqual(before.context);
      expect(after.context.owner === null).toBe(after.context.depth === 0);
    },
  },
  {
    machine: os.eventFlagsMachine,
    events: [
      ...[1, 6].flatMap((bits) => ['flags.set', 'flags.clear'].map((type) => ({ type, bits }))),
      { type: 'os.delete' },
    ],
    rests: ['clear', 'raised'],
    check({ event, after }) {
      if (event.bits)
        expect(after.context.bits & event.bits).toBe(event.type === 'flags.set' ? event.bits : 0);
    },
  },
];
