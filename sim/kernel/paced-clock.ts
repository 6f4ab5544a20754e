import type { Clock, TimerHandle } from '../../actors/kernel/clock.js';
import { TimerService } from '../../actors/kernel/timer-service.js';
import type { TimeSource } from '../../machines/kernel/time-source.js';

class PacedTime implements TimeSource {
  #time = 0;
  #alarm: { deadline: number; handle: TimerHandle } | undefined;
  #state: 'following' | 'ringing' | 'stopped' = 'following';

  constructor(private readonly leader: Clock) {}

  now(): number {
    if (this.#state === 'following') {
      const reached = Math.min(this.leader.now(), this.#alarm?.deadline ?? Infinity);
      this.#time = Math.max(this.#time, reached);
    }
    return this.#time;
  }

  arm(deadline: number, ring: () => void): void {
    this.disarm();
    if (this.#state === 'stopped') return;
    const handle = this.leader.setTimeout(
      () => this.#ring(deadline, ring),
      deadline - this.leader.now(),
    );
    this.#alarm = { deadline, handle };
  }

  disarm(): void {
    this.leader.clearTimeout(this.#alarm?.handle);
    this.#alarm = undefined;
  }

  stop(): void {
    this.#state = 'stopped';
    this.disarm();
  }

  #ring(deadline: number, ring: () => void): void {
    this.#time = Math.max(this.#time, deadline);
    this.#enter('ringing');
    try {
      ring();
    } finally {
      this.#enter('following');
    }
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

  /** No timer fires after this, and none keeps the process alive. */
  stop(): void {
    this.#time.stop();
  }
}
