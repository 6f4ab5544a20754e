// Loaded for the first request of the map, since the wiring is large.
import type { AnyStateMachine } from 'xstate';

import {
  type MapEdge,
  namesEvent,
  portId,
  type SystemMap,
} from '../../../protocols/inspector/system-map.js';
import { constantEmits } from '../../kernel/xstate-internals.js';
import {
  type InspectedActor,
  type InspectedSystems,
  type NamedSystem,
  subsystemOf,
} from './inspected-systems.js';
import { receivePathEdges } from './receive-path-edges.js';
import type { SeenWiring } from './seen-wiring.js';
import generated from './wiring.generated.json' with { type: 'json' };

const SAYS = {
  machine: new Map<string, string[]>(Object.entries(generated.machines)),
  port: new Map<string, string[]>(Object.entries(generated.ports)),
};

/** An actor or port on a bus. */
interface Party {
  id: string;
  says: string[];
  hears: string[];
}

/** Every actor and port, and the events that may pass between each two. */
export function mapOf(inspected: InspectedSystems, seen: Pick<SeenWiring, 'saidBy'>): SystemMap {
  const actors = inspected.actors();
  const ids = new Set(actors.map(({ id }) => id));
  const onBuses = inspected.systems.flatMap((home) => {
    const members = actors.filter((actor) => actor.home === home);
    const parties = [...members.flatMap(asParty), ...portsOf(home, home === inspected.systems[0])];
    return busEdges(parties, seen);
  });
  const addressed = actors.flatMap(({ id }) =>
    seen
      .saidBy(id)
      .flatMap(({ type, target: to }) =>
        to !== undefined && ids.has(to) ? { from: id, to, events: [type] } : [],
      ),
  );
  const edges = merged([...onBuses, ...receivePathEdges(actors), ...addressed]);
  const joinsActors = ({ from, to }: MapEdge): boolean => ids.has(from) && ids.has(to);
  return {
    nodes: actors.map((actor) => ({ id: actor.id, subsystem: subsystemOf(actor) })),
    edges: edges.filter(joinsActors),
    ports: inspected.systems.flatMap((home) =>
      portsOf(home, false).map(({ id }) => ({ id, system: home.name })),
    ),
    portEdges: edges.filter((edge) => !joinsActors(edge)),
  };
}

function asParty({ id, info }: InspectedActor): Party[] {
  if (!info.supervised || info.isSpawned) return [];
  return [{ id, says: saysOf(info.logic), hears: info.logic.events as string[] }];
}

function saysOf(machine: AnyStateMachine): string[] {
  return SAYS.machine.get(machine.id) ?? constantEmits(machine);
}

/** Only the bridge's ports are in the checked wiring. */
function portsOf({ system, prefix }: NamedSystem, isBridge: boolean): Party[] {
  return Object.entries(system.ports()).map(([name, hears]) => ({
    id: portId(prefix + name),
    says: (isBridge ? SAYS.port.get(name) : undefined) ?? [],
    hears,
  }));
}

function busEdges(parties: Party[], seen: Pick<SeenWiring, 'saidBy'>): MapEdge[] {
  const listeners = new Map<string, Party[]>();
  const listenersTo = (type: string): Party[] => {
    const known =
      listeners.get(type) ??
      parties.filter(({ hears }) => hears.some((name) => namesEvent(name, type)));
    listeners.set(type, known);
    return known;
  };
  return parties.flatMap(({ id: from, says }) => {
    const said = seen.saidBy(from).flatMap(({ type, target }) => (target ? [] : type));
    return [...new Set([...says, ...said])].flatMap((type) =>
      listenersTo(type).map(({ id: to }) => ({ from, to, events: [type] })),
    );
  });
}

/** One edge for each sender and listener. No actor hears itself. */
function merged(edges: MapEdge[]): MapEdge[] {
  const byEnds = new Map<string, MapEdge>();
  for (const { from, to, events } of edges) {
    if (from === to) continue;
    const key = `${from}\n${to}`;
    const edge = byEnds.get(key) ?? { from, to, events: [] };
    edge.events.push(...events);
    byEnds.set(key, edge);
  }
  return [...byEnds.values()].map((edge) => ({
    ...edge,
    events: [...new Set(edge.events)].sort(),
  }));
}
