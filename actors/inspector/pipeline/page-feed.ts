import { merge, startWith, type Subscription, switchMap } from 'rxjs';

import type { Controls, Session, Trace, Update } from '../../../protocols/inspector/feed.js';
import { toDisplayJson } from '../../../protocols/inspector/tagged-json.js';
import type { Clock } from '../../kernel/clock.js';
import { SoftwareTimer } from '../../kernel/software-timer.js';
import { Broadcast, type Channel, type Client } from './broadcast.js';
import { FrameOrigins } from './frame-origins.js';
import { type InspectedSystems, snapshotOf, viewOf } from './inspected-systems.js';
import { tracesOf } from './tracer.js';

const UPDATE_EVERY_MS = 50;
/** Of a burst between two updates, only the newest are sent. */
export const MAX_TRACES_PER_UPDATE = 1_000;

/** Tells the page what changed, a few times a second. A turn pays only for a note of each event. */
export class PageFeed implements Channel {
  readonly #broadcast: Broadcast;
  readonly #timer: SoftwareTimer;
  readonly #frameOrigins = new FrameOrigins();
  /** The snapshot of each actor that the clients have, or its count of crashes while it is down. */
  #told = new Map<string, unknown>();
  #traces: Trace[] = [];
  #lost = 0;
  #controls: Controls | undefined;
  #toldControls: Controls | undefined;
  #tracing: Subscription | undefined;

  constructor(
    private readonly inspected: InspectedSystems,
    private readonly session: () => Session,
    clock: Clock,
    private readonly counters: { droppedEvents: number },
  ) {
    this.#broadcast = new Broadcast((lost) => this.#whole([], lost), counters);
    // Deferred, so that the timer service is seen as it rests, not as it runs this callback.
    const tick = (): void => void setImmediate(() => this.flush());
    this.#timer = new SoftwareTimer(clock, { periodMs: UPDATE_EVERY_MS, periodic: true }, tick);
  }

  join(client: Client): () => void {
    if (this.#broadcast.size === 0) this.#start();
    else this.flush();
    this.#broadcast.add(client);
    return () => {
      this.#broadcast.remove(client);
      if (this.#broadcast.size === 0) this.#stop();
    };
  }

  /** For the next update. */
  tell(controls: Controls): void {
    this.#controls = controls;
  }

  flush(): void {
    const controls = this.#controls === this.#toldControls ? undefined : this.#controls;
    this.#toldControls = this.#controls;
    const { traces, lost } = this.#takeTraces();
    const { actors, removed } = this.#changes();
    if (controls || actors.length + removed.length + traces.length > 0) {
      this.#broadcast.send(traces.length + lost, () =>
        this.#serialise({ controls, actors, removed, traces, lost }),
      );
    }
    this.#broadcast.recover();
  }

  /** Sends the session and every actor, changed or not. */
  flushWhole(): void {
    const { traces, lost } = this.#takeTraces();
    this.#changes();
    this.#broadcast.send(traces.length + lost, () => this.#whole(traces, lost));
  }

  #takeTraces(): Pick<Update, 'traces' | 'lost'> {
    // A simulator may have answered a command before that command was noted.
    const all = this.#traces
      .splice(0)
      .sort((one, other) => one.time - other.time || one.id - other.id);
    for (const trace of all) this.#frameOrigins.correct(trace);
    const traces = all.slice(-MAX_TRACES_PER_UPDATE);
    const lost = this.#lost + all.length - traces.length;
    this.counters.droppedEvents += lost;
    this.#lost = 0;
    return { traces, lost };
  }

  #start(): void {
    this.#changes();
    this.#tracing = this.inspected.replaced
      .pipe(
        startWith(undefined),
        switchMap(() => merge(...this.inspected.systems.map(tracesOf))),
      )
      .subscribe((trace) => {
        if (this.#traces.push(trace) < 2 * MAX_TRACES_PER_UPDATE) return;
        this.#lost += this.#traces.splice(0, MAX_TRACES_PER_UPDATE).length;
      });
    this.#timer.start();
  }

  #stop(): void {
    this.#tracing?.unsubscribe();
    this.#timer.stop();
    this.#traces = [];
    this.#lost = 0;
    this.#told.clear();
  }

  #changes(): Pick<Update, 'actors' | 'removed'> {
    const present = this.inspected.actors();
    const before = this.#told;
    this.#told = new Map(present.map(({ id, info }) => [id, snapshotOf(info) ?? info.crashes]));
    return {
      actors: present.filter(({ id }) => before.get(id) !== this.#told.get(id)).map(viewOf),
      removed: [...before.keys()].filter((id) => !this.#told.has(id)),
    };
  }

  #whole(traces: Trace[], lost: number): string[] {
    const actors = this.inspected.actors().map(viewOf);
    const [session, controls] = [this.session(), this.#controls];
    return this.#serialise({ session, controls, actors, removed: [], traces, lost });
  }

  #serialise(update: Omit<Update, 'time'>): string[] {
    return [JSON.stringify(toDisplayJson({ time: this.inspected.now(), ...update }))];
  }
}
