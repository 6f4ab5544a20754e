// What is drawn of the map, before anything has a place: boxes, the chips inside them, and links.
import type { ActorView } from '../../protocols/inspector/feed.js';
import { type MapEdge, PORT_PREFIX, type SystemMap } from '../../protocols/inspector/system-map.js';
import { shortName } from '../actors/actor-text.js';
import { IBUS_FEED, INTERRUPT_FEED, MAIN_MACHINES } from './main-machines.js';

/** Of a subsystem that has no main machines. */
const CHIPS_WHEN_CLOSED = 2;

export interface Chip {
  title: string;
  /** None while no such actor runs. */
  actor: string | undefined;
}

export interface MapBox {
  id: string;
  kind: 'subsystem' | 'feed' | 'port';
  title: string;
  /** The ids of its actors, or of the port that it is. */
  members: string[];
  isOpen: boolean;
  chips: Chip[];
  /** Between its chips, when it is open. */
  links: Link[];
}

/** All that passes between two boxes or two chips, either way. */
export interface Link {
  ends: [string, string];
  edges: MapEdge[];
  /** Whether anything arrives at each end. */
  arrives: [boolean, boolean];
}

export interface Graph {
  boxes: MapBox[];
  links: Link[];
}

export interface GraphChoices {
  open: readonly string[];
  /** Shows the rest of the simulated world too. */
  simulators: boolean;
}

const ORDER = [...MAIN_MACHINES.keys()];

export function graphOf(
  map: SystemMap,
  actors: ReadonlyMap<string, ActorView>,
  { open, simulators }: GraphChoices,
): Graph {
  const views = map.nodes.flatMap(({ id }) => actors.get(id) ?? []);
  const first = views[0]?.system;
  const groups = new Map<string, ActorView[]>();
  for (const view of views) {
    const id = view.system === first ? view.subsystem : `${view.system}.${view.subsystem}`;
    const isShown = simulators || view.system === first || MAIN_MACHINES.has(id);
    if (isShown) groups.set(id, [...(groups.get(id) ?? []), view]);
  }
  const edges = [...map.edges, ...map.portEdges];
  const rank = (id: string): number => (ORDER.includes(id) ? ORDER.indexOf(id) : ORDER.length);
  const subsystems = [...groups]
    .sort(([one], [other]) => rank(one) - rank(other))
    .flatMap(([id, members]) => boxesOf(id, members, open.includes(id), edges));
  const ports = map.ports.filter(({ system }) => simulators || system === first).map(portBox);
  const boxes = [
    ...ports.filter(({ id }) => id === IBUS_FEED.port),
    ...subsystems,
    ...ports.filter(({ id }) => id !== IBUS_FEED.port),
  ];
  return { boxes, links: linksBetween(boxes, edges) };
}

function portBox({ id }: { id: string }): MapBox {
  const title = id.slice(PORT_PREFIX.length);
  return { id, kind: 'port', title, members: [id], isOpen: false, chips: [], links: [] };
}

/** A subsystem's box, after the box of the interrupt that feeds it. */
function boxesOf(id: string, all: ActorView[], isOpen: boolean, edges: MapEdge[]): MapBox[] {
  const main = MAIN_MACHINES.get(id);
  const interrupt = main && all.find(({ machine }) => machine === INTERRUPT_FEED.machine);
  const views = all.filter((view) => view !== interrupt);
  const everyChip = views.map((view) => ({ title: shortName(view), actor: view.id }));
  const mainChips = Object.entries(main ?? {}).map(([machine, title]) => ({
    title,
    actor: views.find((view) => view.machine === machine)?.id,
  }));
  const closedChips = main ? mainChips : everyChip.slice(0, CHIPS_WHEN_CLOSED);
  const singles = views.map((view) => ({ id: view.id, members: [view.id] }));
  const box: MapBox = {
    id,
    kind: id === IBUS_FEED.box ? 'feed' : 'subsystem',
    title: main ? id.replace(/^world\./, '') : id,
    members: views.map((view) => view.id),
    isOpen,
    chips: isOpen ? everyChip : closedChips,
    links: isOpen ? linksBetween(singles, edges) : [],
  };
  if (!interrupt) return [box];
  const feed: MapBox = {
    id: interrupt.id,
    kind: 'feed',
    title: 'lmac',
    members: [interrupt.id],
    isOpen: false,
    chips: [{ title: INTERRUPT_FEED.title, actor: interrupt.id }],
    links: [],
  };
  return [feed, box];
}

/** Each link runs from the earlier of its groups to the later. */
function linksBetween(groups: Pick<MapBox, 'id' | 'members'>[], edges: MapEdge[]): Link[] {
  const homes = new Map(
    groups.flatMap(({ id, members }, index) => members.map((member) => [member, { id, index }])),
  );
  const links = new Map<string, Link>();
  for (const edge of edges) {
    const [from, to] = [homes.get(edge.from), homes.get(edge.to)];
    if (!from || !to || from.id === to.id) continue;
    const isForward = from.index < to.index;
    const ends: Link['ends'] = isForward ? [from.id, to.id] : [to.id, from.id];
    const link = links.get(linkKey({ ends })) ?? { ends, edges: [], arrives: [false, false] };
    link.edges.push(edge);
    link.arrives[isForward ? 1 : 0] = true;
    links.set(linkKey(link), link);
  }
  return [...links].sort(([one], [other]) => one.localeCompare(other)).map(([, link]) => link);
}

/** The parts of a graph that no link joins, the largest first. */
export function islandsOf({ boxes, links }: Graph): Graph[] {
  const islands: Graph[] = [];
  for (const box of boxes) {
    if (islands.some((island) => island.boxes.includes(box))) continue;
    const ids = new Set([box.id]);
    for (const id of ids) {
      for (const { ends } of links) if (ends.includes(id)) ends.forEach((end) => ids.add(end));
    }
    islands.push({
      boxes: boxes.filter(({ id }) => ids.has(id)),
      links: links.filter(({ ends }) => ids.has(ends[0])),
    });
  }
  const weight = (island: Graph): number => island.boxes.flatMap(({ members }) => members).length;
  return islands.sort((one, other) => weight(other) - weight(one));
}

export const linkKey = ({ ends }: Pick<Link, 'ends'>): string => ends.join('\n');
export const edgeKey = (from: string, to: string): string => `${from}\n${to}`;
