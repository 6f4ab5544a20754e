import type { ElkNode } from 'elkjs/lib/elk-api.js';

import { rectOf, routeOf, runElk } from '../chart/elk.js';
import { FONTS, loadFonts, type Point, type Rect, type Size, widthOf } from '../chart/measure.js';
import { type Chip, type Graph, islandsOf, type Link, type MapBox } from './graph.js';
import { IBUS_FEED, NEIGHBOURS } from './main-machines.js';

export const CHIP = { narrowest: 112, widest: 200, height: 40, inset: 9, gap: 6 };
export const BOX = { head: 28, padding: 8, portHeight: 26 };
const ISLAND_GAP = 40;

export type PlacedChip = Rect & Chip;
export type PlacedLink = Link & { points: Point[] };
/** What is inside it is placed from its own corner. */
export type PlacedMapBox = Rect & { box: MapBox; chips: PlacedChip[]; links: PlacedLink[] };
export type MapLayout = Size & { boxes: PlacedMapBox[]; links: PlacedLink[] };

const OPTIONS = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.spacing.nodeNode': '18',
  'elk.spacing.edgeNode': '12',
  'elk.spacing.edgeEdge': '8',
  'elk.layered.spacing.nodeNodeBetweenLayers': '24',
  'elk.layered.spacing.edgeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '6',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.thoroughness': '20',
};

function sizeOf({ title }: Chip): Size {
  const wanted = widthOf(title, FONTS.chip) + 2 * CHIP.inset;
  return { width: Math.min(Math.max(wanted, CHIP.narrowest), CHIP.widest), height: CHIP.height };
}

async function arrange(nodes: ElkNode[], links: Link[], options: Record<string, string>) {
  const graph = await runElk({
    id: 'graph',
    children: nodes,
    edges: links.map(({ ends: [from, to] }, index) => ({
      id: `link ${index}`,
      sources: [`node ${from}`],
      targets: [`node ${to}`],
    })),
    layoutOptions: { ...OPTIONS, ...options },
  });
  const { width, height } = rectOf(graph);
  return {
    width,
    height,
    rects: nodes.map((_node, index) => rectOf(graph.children?.[index])),
    links: links.map((link, index) => ({ ...link, points: routeOf(graph.edges?.[index]) })),
  };
}

type Contents = Size & Pick<PlacedMapBox, 'box' | 'chips' | 'links'>;

async function contentsOf(box: MapBox): Promise<Contents> {
  const { head, padding, portHeight } = BOX;
  const titleWidth = widthOf(box.title, FONTS.chip);
  if (box.kind === 'port') {
    return { box, width: titleWidth + portHeight, height: portHeight, chips: [], links: [] };
  }
  const narrowest = titleWidth + 64;
  if (!box.isOpen) {
    let x = padding;
    const chips = box.chips.map((chip) => {
      const placed = { ...chip, ...sizeOf(chip), x, y: head };
      x += placed.width + CHIP.gap;
      return placed;
    });
    const width = Math.max(x - CHIP.gap + padding, narrowest);
    return { box, width, height: head + CHIP.height + padding, chips, links: [] };
  }
  const { width, height, rects, links } = await arrange(
    box.chips.map((chip) => ({ id: `node ${chip.actor ?? ''}`, ...sizeOf(chip) })),
    box.links,
    {
      'elk.spacing.componentComponent': '10',
      'elk.padding': `[top=${head + 4},left=12,bottom=12,right=12]`,
    },
  );
  const chips = box.chips.map((chip, index) => ({ ...chip, ...rectOf(rects[index]) }));
  return { box, width: Math.max(width, narrowest), height, chips, links };
}

/** The feeds come first and the other ports last, so that both stand at the edge. */
function layerOf({ id, kind }: MapBox): string {
  if (id === IBUS_FEED.port) return 'FIRST_SEPARATE';
  return { feed: 'FIRST', port: 'LAST', subsystem: 'NONE' }[kind];
}

/** ELK routes no edge within a layer, so neighbours are joined straight across. */
function across(from: Rect, to: Rect): Point[] {
  const top = Math.max(from.y, to.y);
  const y = (top + Math.min(from.y + from.height, to.y + to.height)) / 2;
  const side = (rect: Rect, other: Rect): Point => ({
    x: rect.x < other.x ? rect.x + rect.width : rect.x,
    y: Math.min(Math.max(y, rect.y), rect.y + rect.height),
  });
  return [side(from, to), side(to, from)];
}

const joinsNeighbours = ({ ends }: Link): boolean =>
  NEIGHBOURS.some((pair) => ends.every((end) => pair.includes(end)));

async function layOutIsland(graph: Graph): Promise<MapLayout> {
  const contents = await Promise.all(graph.boxes.map(contentsOf));
  const nodes = contents.map(({ box, width, height }) => ({
    id: `node ${box.id}`,
    width,
    height,
    layoutOptions: { 'elk.layered.layering.layerConstraint': layerOf(box) },
  }));
  const routed = graph.links.filter((link) => !joinsNeighbours(link));
  const { width, height, rects, links } = await arrange(nodes, routed, {
    'elk.separateConnectedComponents': 'false',
    'elk.spacing.nodeNode': '22',
    'elk.layered.spacing.nodeNodeBetweenLayers': '34',
    'elk.layered.spacing.edgeNodeBetweenLayers': '17',
    'elk.padding': '[top=0,left=0,bottom=0,right=0]',
  });
  const boxes = contents.map((box, index) => ({ ...box, ...rectOf(rects[index]) }));
  const rectFor = (id: string): Rect => rectOf(boxes.find(({ box }) => box.id === id));
  const direct = graph.links
    .filter(joinsNeighbours)
    .map((link) => ({ ...link, points: across(rectFor(link.ends[0]), rectFor(link.ends[1])) }));
  return { width, height, boxes, links: [...links, ...direct] };
}

/** The islands stand in columns, each as high as the highest of them. */
export async function layOutMap(graph: Graph): Promise<MapLayout> {
  await loadFonts();
  const islands = await Promise.all(islandsOf(graph).map(layOutIsland));
  const height = Math.max(1, ...islands.map((island) => island.height));
  const whole: MapLayout = { width: 1, height, boxes: [], links: [] };
  let corner = { x: 0, y: 0 };
  for (const island of islands) {
    if (corner.y + island.height > height) corner = { x: whole.width + ISLAND_GAP, y: 0 };
    const { x, y } = corner;
    const move = <Shape extends Point>(shape: Shape): Shape => ({
      ...shape,
      x: shape.x + x,
      y: shape.y + y,
    });
    whole.boxes.push(...island.boxes.map(move));
    whole.links.push(...island.links.map((link) => ({ ...link, points: link.points.map(move) })));
    whole.width = Math.max(whole.width, x + island.width);
    corner = { x, y: y + island.height + ISLAND_GAP };
  }
  return whole;
}
