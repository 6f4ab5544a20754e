import { NEVER, Subject, type Subscription } from 'rxjs';
import type { EventObject } from 'xstate';

import type { Bridge } from '../../bridge.js';
import { ActorSystem } from '../../kernel/actor-system.js';
import type { Clock } from '../../kernel/clock.js';
import type { Subsystem } from '../../kernel/subsystem.js';
import type { SystemCheckpoint } from '../../kernel/system-types.js';
import { VirtualClock } from '../../kernel/virtual-clock.js';
import { type Cast, castFor } from '../pipeline/cast.js';
import { fitCheckpoint } from '../pipeline/fit-checkpoint.js';
import type { Entry, Header, InputEntry } from '../pipeline/format.js';
import { type Happening, happeningsOf } from '../pipeline/happenings.js';
import { migrate, type Migration } from '../pipeline/migrate.js';
import { MIGRATIONS } from '../pipeline/migrations.js';
import { ReplayedAdapter } from './replayed-adapter.js';

/** How long a timer waits for the recording to fire it, before it fires by itself. */
const PATIENCE_MS = {
  exact: Number.MAX_SAFE_INTEGER,
  /** Zeros in place of raw bytes may leave an actor waiting for a timer that never fired. */
  masked: 100,
  /** The same charts may still set a timer that the other release did not. */
  otherRelease: 1_000,
  /** The recorded timers are left out. */
  ownTimers: 0,
};
/** After a bus log's last frame, so that it is answered too. */
const LOG_TAIL_MS = 1_000;

export interface ReplayOptions {
  /** Told once of each way in which the replay may differ from the run. */
  warn: (message: string) => void;
  /** The user's own subsystems, which a recording can only name. */
  subsystems?: readonly Subsystem[];
}

/** Runs a recording's entries through a bridge with no real ports, on virtual time. */
export class Replayer {
  readonly happenings = new Subject<Happening>();
  /** A new one takes its place at each checkpoint. */
  bridge: Bridge;

  readonly #warned = new Set<string>();
  readonly #migrations: readonly Migration[];
  /** None if the replay is sure to write the recorded frames. */
  #adapter: ReplayedAdapter | undefined;
  #clock = new VirtualClock();
  #cast: Cast | undefined;
  #patience = PATIENCE_MS.exact;
  #watching: Subscription | undefined;

  constructor(
    private readonly header: Header,
    private readonly options: ReplayOptions,
  ) {
    this.bridge = new ActorSystem(this.#clock);
    this.#migrations = MIGRATIONS.slice(header.revision).flat();
  }

  get time(): number {
    return this.#clock.now();
  }

  /** How long it goes on after the last entry. */
  get tailMs(): number {
    return this.header.origin === 'bus-log' ? LOG_TAIL_MS : 0;
  }

  /** A frame is on its way, and a checkpoint taken now could not be restored. */
  get isInFrame(): boolean {
    return this.#adapter?.isInFrame ?? false;
  }

  apply(recorded: Entry): void {
    const entry = migrate(recorded, this.#migrations);
    if ('checkpoint' in entry) {
      if (this.#cast)
        this.#warn(
          `Inputs are missing before ${(entry.checkpoint.time / 1000).toFixed(3)} s; carrying on from a checkpoint`,
        );
      const cast = (this.#cast ??= this.#chooseCast(entry.checkpoint));
      this.restore(fitCheckpoint(entry.checkpoint, cast, this.#warn));
      this.#adapter?.reset(entry.checkpoint.time);
    } else this.#applyInput(entry);
  }

  advanceTo(time: number): void {
    this.#clock.advanceTo(time);
  }

  /** Goes to a checkpoint of this recording, or to one that was taken of this replay. */
  restore(checkpoint: SystemCheckpoint): void {
    const clock = (this.#clock = new VirtualClock(checkpoint.time));
    const patient: Clock = {
      now: () => clock.now(),
      setTimeout: (callback, delay) => clock.setTimeout(callback, delay + this.#patience),
      clearTimeout: (handle) => clock.clearTimeout(handle),
    };
    this.#watching?.unsubscribe();
    this.#adapter?.reset();
    const bridge: Bridge = (this.bridge = new ActorSystem(patient));
    this.#connectPorts(bridge);
    const watch = (): Subscription | undefined =>
      this.happenings.observed ? happeningsOf(bridge).subscribe(this.happenings) : undefined;
    // Coming back to where the actors were is no happening, but starting from nothing is.
    const startsFromNothing = checkpoint.actors.length === 0;
    if (startsFromNothing) this.#watching = watch();
    bridge.restore(this.#cast?.subsystems ?? [], checkpoint);
    if (!startsFromNothing) this.#watching = watch();
  }

  #applyInput(entry: InputEntry): void {
    this.#adapter?.expect(entry);
    this.advanceTo(entry.time);
    const input = this.#adapter ? this.#adapter.read(entry) : entry.input;
    const isLeftOut = input?.kind === 'timer' && this.#patience === PATIENCE_MS.ownTimers;
    if (input && !isLeftOut) this.bridge.apply(input);
  }

  readonly #warn = (message: string): void => {
    if (!this.#warned.has(message)) this.options.warn(message);
    this.#warned.add(message);
  };

  #chooseCast({ subsystems }: SystemCheckpoint): Cast {
    const { header } = this;
    const cast = castFor(header, subsystems, this.options.subsystems ?? [], this.#warn);
    if (header.origin === 'bus-log' || cast.changed.length > 0)
      this.#patience = PATIENCE_MS.ownTimers;
    else if (!cast.isSameBuild) this.#patience = PATIENCE_MS.otherRelease;
    else if (header.masked) this.#patience = PATIENCE_MS.masked;
    if (this.#patience !== PATIENCE_MS.exact)
      this.#adapter = new ReplayedAdapter(header.origin === 'bus-log');
    if (header.origin === 'daemon' && cast.changed.length > 0) {
      this.#warn(
        `Machines have changed since release ${header.release} recorded this (${cast.changed.join(', ')}), so timers fire by themselves and transitions may differ`,
      );
    }
    return cast;
  }

  /** The recording has the ports' answers. Only a bus log needs an adapter that opens. */
  #connectPorts(bridge: Bridge): void {
    for (const [name, types] of Object.entries(this.header.ports)) {
      const commands = Object.fromEntries(types.map((type) => [type, () => undefined]));
      bridge.connect<EventObject, EventObject>(name, {
        events: NEVER,
        commands,
        close: () => undefined,
      });
    }
    const answer = (event: EventObject): void =>
      bridge.apply({ kind: 'event', event, source: 'serial' });
    bridge.bus.register('serial.write', (write) => {
      if (this.#adapter?.write(write.bytes, this.time)) answer({ ...write, type: 'serial.data' });
    });
    if (this.header.origin !== 'bus-log') return;
    bridge.bus.register('serial.open', () => answer({ type: 'serial.opened' }));
    bridge.bus.register('serial.readCts', () =>
      answer({ type: 'serial.cts', asserted: true } as EventObject),
    );
  }
}
