import {
  type Actor,
  type AnyStateMachine,
  createActor,
  type EventFromLogic,
  type InputFrom,
} from 'xstate';

import { threadSchedulerMachine } from '../../../machines/os/thread-scheduler.js';
import type { WakeReason } from '../../../machines/os/thread.js';
import type { ActorSystem } from '../../kernel/actor-system.js';
import type { Clock, TimerHandle } from '../../kernel/clock.js';
import { OsError } from './os-error.js';
import {
  type Blocking,
  byPrecedence,
  isIn,
  isSuspended,
  type Task,
  type Waitable,
} from './task.js';

/** After this many switches the host gets a turn, so that busy threads cannot starve I/O. */
const SWITCHES_PER_SLICE = 1_000;

export type Showcase = Pick<ActorSystem, 'show'>;

/** Picks the thread that runs next, and blocks the one that must wait. */
export class Scheduler {
  /** The system clock, with its timers held back during a critical section. */
  readonly clock: Clock;
  readonly tasks = new Set<Task>();
  current: Task | undefined;

  readonly #actor: Actor<typeof threadSchedulerMachine>;
  readonly #names = new Set<string>();
  readonly #maskedTimers = new Map<TimerHandle, () => void>();
  #dispatchIsDue = false;
  #nextTurn = 0;

  constructor(
    private readonly hostClock: Clock,
    private readonly showcase: Showcase | undefined,
  ) {
    this.clock = {
      now: () => hostClock.now(),
      setTimeout: (callback, delay) => {
        const handle = hostClock.setTimeout(() => {
          if (this.#interruptsMasked()) this.#maskedTimers.set(handle, callback);
          else callback();
        }, delay);
        return handle;
      },
      clearTimeout: (handle) => {
        if (handle) this.#maskedTimers.delete(handle);
        hostClock.clearTimeout(handle);
      },
    };
    this.#actor = this.startActor(threadSchedulerMachine, 'scheduler', undefined);
  }

  /** Starts the actor behind an object. Its id is the name, numbered if that is taken. */
  startActor<Machine extends AnyStateMachine>(
    machine: Machine,
    name: string,
    input: InputFrom<Machine>,
  ): Actor<Machine> {
    let id = name;
    for (let number = 2; this.#names.has(id); number++) id = `${name}#${number}`;
    this.#names.add(id);
    const actor = createActor<AnyStateMachine>(machine, { id, clock: this.clock, input });
    const hide = this.showcase?.show(`os:${id}`, actor, 'os');
    actor.subscribe({
      complete: () => {
        this.#names.delete(id);
        hide?.();
      },
    });
    return actor.start() as Actor<Machine>;
  }

  /** Takes or leaves the scheduling lock or a critical section. */
  guard(type: EventFromLogic<typeof threadSchedulerMachine>['type']): void {
    if (!this.#actor.getSnapshot().can({ type })) {
      throw new OsError('notOwner', `${type} was called more often than its counterpart`);
    }
    this.#actor.send({ type });
    for (const [handle, callback] of this.#maskedTimers) {
      if (this.#interruptsMasked()) break;
      this.#maskedTimers.delete(handle);
      callback();
    }
    this.requestDispatch();
  }

  /** Puts a thread at the back of the line of its priority. */
  enqueue(task: Task): void {
    task.turn = this.#nextTurn++;
  }

  /** Threads run from the clock, never from the call that readied them. */
  requestDispatch(): void {
    if (this.#dispatchIsDue || !this.#next()) return;
    this.#dispatchIsDue = true;
    this.hostClock.setTimeout(() => this.#runReadyThreads(), 0);
  }

  caller(): Task {
    if (this.current) return this.current;
    throw new OsError('cannotWait', 'This call belongs in a thread');
  }

  /** Lets a more urgent thread run first; with `toEquals`, also one of the same priority. */
  *giveWay(toEquals = false): Blocking {
    const task = this.caller();
    if (this.#switchingBarred()) return;
    const rival = this.#next();
    const priority = (of: Task): number => of.actor.getSnapshot().context.priority;
    const isOutranked = rival !== undefined && priority(rival) < priority(task);
    if (!toEquals && !isOutranked && !isSuspended(task)) return;
    const { turn } = task;
    task.actor.send({ type: 'thread.yield' });
    // A thread that was only outranked keeps its place among its equals.
    if (!toEquals) task.turn = turn;
    yield;
  }

  *block(on: Waitable, timeoutMs: number | undefined): Blocking<WakeReason | null> {
    const task = this.caller();
    if (timeoutMs !== undefined && !(timeoutMs >= 0))
      throw new RangeError(`Cannot wait for ${timeoutMs} ms`);
    if (this.#switchingBarred()) {
      throw new OsError(
        'cannotWait',
        `Cannot wait for ${on.name} under the scheduling lock or in a critical section`,
      );
    }
    refuseDeadlock(task, on);
    task.waitingIn = on;
    this.enqueue(task);
    task.actor.send({
      type: 'thread.block',
      on: on.name,
      timeoutMs: timeoutMs === Infinity ? null : (timeoutMs ?? null),
    });
    yield;
    return task.actor.getSnapshot().context.wokenBy;
  }

  #runReadyThreads(): void {
    for (let switches = 0; switches < SWITCHES_PER_SLICE; switches++) {
      const task = (this.current = this.#next());
      if (!task) break;
      task.step();
      // Only a thread that has ended can leave these taken. It must not stop all the others.
      while (this.#interruptsMasked()) this.guard('scheduler.exitCritical');
      while (this.#switchingBarred()) this.guard('scheduler.unlock');
    }
    this.current = undefined;
    this.#dispatchIsDue = false;
    this.requestDispatch();
  }

  #next(): Task | undefined {
    if (this.#switchingBarred()) return undefined;
    return [...this.tasks]
      .filter((task) => isIn(task, 'ready') && !isSuspended(task))
      .sort(byPrecedence)[0];
  }

  #switchingBarred(): boolean {
    return this.#actor.getSnapshot().hasTag('noSwitching');
  }

  #interruptsMasked(): boolean {
    return this.#actor.getSnapshot().matches({ interrupts: 'masked' });
  }
}

function refuseDeadlock(caller: Task, wanted: Waitable): void {
  const cycle = [caller.actor.id];
  for (let link: Waitable | undefined = wanted; link;) {
    const holder: Task | undefined = link.holder?.();
    if (!holder) return;
    cycle.push(link.name, holder.actor.id);
    if (holder === caller) throw new OsError('deadlock', `Deadlock: ${cycle.join(' → ')}`, cycle);
    link = holder.waitingIn;
  }
}
