import type { Clock, TimerHandle } from '../../actors/kernel/clock.js';
import { TimerService } from '../../actors/kernel/timer-service.js';
import type { TimeSource } from '../../machines/kernel/time-source.js';

/** A host timer rings once in a millisecond at most, which is too seldom for a fast pace. */
const MAX_RINGS_IN_A_ROW = 32;

interface Pace {
  isPaused: boolean;
  /** How much time passes for each millisecond of the leader's. */
  speed: number;
}

class PacedTime implements TimeSource, Pace {
  isPaused = false;
  speed = 1;
  #time = 0;
  /** Both times at the last change of pace. */
  #origin = { leader: 0, own: 0 };
  #alarm: { deadline: number; ring: () => void } | undefined;
  #handle: TimerHandle | undefined;
  #state: 'following' | 'ringing' | 'stopped' = 'following';

  constructor(private readonly leader: Clock) {}

  now(): number {
    if (this.#state === 'following' && !this.isPaused) {
      const reached = Math.min(this.#led(), this.#alarm?.deadline ?? Infinity);
      this.#time = Math.max(this.#time, reached);
    }
    return this.#time;
  }

  arm(deadline: number, ring: () => void): void {
    this.disarm();
    if (this.#state === 'stopped') return;
    this.#alarm = { deadline, ring };
    if (this.isPaused) return;
    const delay = (deadline - this.#led()) / this.speed;
    this.#handle = this.leader.setTimeout(() => this.#catchUp(), delay);
  }

  disarm(): void {
    this.leader.clearTimeout(this.#handle);
    this.#alarm = this.#handle = undefined;
  }

  setPace({ isPaused = this.isPaused, speed = this.speed }: Partial<Pace>): void {
    this.#origin = { own: this.now(), leader: this.leader.now() };
    this.isPaused = isPaused;
    this.speed = speed;
    if (this.#alarm) this.arm(this.#alarm.deadline, this.#alarm.ring);
  }

  stop(): void {
    this.#state = 'stopped';
    this.disarm();
  }

  /** Says whether there was an alarm to ring. */
  ringNow(): boolean {
    if (!this.#alarm) return false;
    this.#time = Math.max(this.#time, this.#alarm.deadline);
    this.#enter('ringing');
    try {
      this.#alarm.ring();
    } finally {
      this.#enter('following');
    }
    return true;
  }

  /** Where it would be, had nothing held it up. */
  #led(): number {
    return this.#origin.own + (this.leader.now() - this.#origin.leader) * this.speed;
  }

  #catchUp(): void {
    let rings = this.speed > 1 ? MAX_RINGS_IN_A_ROW : 1;
    do this.ringNow();
    while (--rings > 0 && !this.isPaused && (this.#alarm?.deadline ?? Infinity) <= this.#led());
  }

  #enter(state: 'following' | 'ringing'): void {
    if (this.#state !== 'stopped') this.#state = state;
  }
}

/**
 * Follows another clock, but skips nothing: when the process has stalled, each timer still fires at
 * its own time. Otherwise a busy machine would let a scan end before the answers had crossed the air.
 */
export class PacedClock extends TimerService {
  readonly #time: PacedTime;

  constructor(leader: Clock) {
    const time = new PacedTime(leader);
    super(time);
    this.#time = time;
  }

  get isPaused(): boolean {
    return this.#time.isPaused;
  }

  get speed(): number {
    return this.#time.speed;
  }

  /** A timer's callback may pause it: then no other timer fires, even at the same time. */
  setPace(pace: Partial<Pace>): void {
    this.#time.setPace(pace);
  }

  /** While it is paused: moves to the next timer, and fires that one. Says whether there was one. */
  step(): boolean {
    return this.#time.ringNow();
  }

  /** No timer fires after this, and none keeps the process alive. */
  stop(): void {
    this.#time.stop();
  }
}
