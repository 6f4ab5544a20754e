import { Subject } from 'rxjs';
import type { AnyMachineSnapshot } from 'xstate';

import type { StateValue } from '../../../protocols/inspector/chart.js';
import type { ActorView } from '../../../protocols/inspector/feed.js';
import type { ActorSystem } from '../../kernel/actor-system.js';
import type { ActorInfo } from '../../kernel/system-types.js';

/** What the inspector needs of a system, whatever its events are. */
export type Inspectable = Pick<
  ActorSystem,
  'actors' | 'actor' | 'apply' | 'changes' | 'inputs' | 'clock' | 'machines' | 'ports' | 'portsFor'
> & { bus: Pick<ActorSystem['bus'], 'traffic'> };

export interface NamedSystem {
  name: string;
  system: Inspectable;
  /** What makes its ids unique among all systems. */
  prefix: string;
}

export interface InspectedActor {
  id: string;
  info: ActorInfo;
  home: NamedSystem;
}

/** Several systems as one list of actors. The first keeps its ids; the others' are `name.id`. */
export class InspectedSystems {
  /** Fires when other systems have taken the place of these, as when a replay is rewound. */
  readonly replaced = new Subject<void>();
  systems: readonly NamedSystem[] = [];

  constructor(systems: Record<string, Inspectable>) {
    this.replace(systems);
  }

  replace(systems: Record<string, Inspectable>): void {
    this.systems = Object.entries(systems).map(([name, system], index) => ({
      name,
      system,
      prefix: index === 0 ? '' : `${name}.`,
    }));
    this.replaced.next();
  }

  now(): number {
    return this.systems[0]?.system.clock.now() ?? 0;
  }

  actors(): InspectedActor[] {
    return this.systems.flatMap((home) =>
      home.system.actors().map((info) => ({ id: home.prefix + info.id, info, home })),
    );
  }

  find(id: string): InspectedActor | undefined {
    return this.actors().find((actor) => actor.id === id);
  }
}

export function snapshotOf({ ref }: ActorInfo): AnyMachineSnapshot | undefined {
  return ref?.getSnapshot() as AnyMachineSnapshot | undefined;
}

export function parentOf({ info, home }: InspectedActor): string | null {
  const isOwned = !info.supervised || info.isSpawned;
  const hasParent = isOwned && info.parent !== info.id && home.system.actor(info.parent);
  return hasParent ? home.prefix + info.parent : null;
}

export function subsystemOf(actor: InspectedActor): string {
  const { info, home } = actor;
  return (parentOf(actor) && home.system.actor(info.parent)?.parent) ?? info.parent;
}

export function viewOf(actor: InspectedActor): ActorView {
  const { id, info, home } = actor;
  const snapshot = snapshotOf(info);
  return {
    id,
    machine: info.machine,
    parent: parentOf(actor),
    state: (snapshot?.value as StateValue | undefined) ?? null,
    context: (snapshot?.context as unknown) ?? null,
    system: home.name,
    subsystem: subsystemOf(actor),
    crashes: info.crashes,
    lastError: info.lastError ?? null,
  };
}
