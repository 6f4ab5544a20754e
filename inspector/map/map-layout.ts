import { rectOf } from '../chart/elk.js';
import { loadFonts, type Point, type Rect, type Size } from '../chart/measure.js';
import { arrange, type PlacedLink, straight } from './arrange.js';
import { type BoxLayout, layOutBox } from './box-layout.js';
import { type Graph, islandsOf, type Link, type MapBox } from './graph.js';
import { IBUS_FEED, NEIGHBOURS } from './main-machines.js';

const ISLAND_GAP = 40;
/** So few fit beside the largest, with none below it. */
const FEW_ISLANDS = 6;

export type PlacedMapBox = BoxLayout & Point;
export type MapLayout = Size & { boxes: PlacedMapBox[]; links: PlacedLink[] };

/** The feeds come first and the other ports last, so that both stand at the edge. */
function layerOf({ id, kind }: MapBox): string {
  if (id === IBUS_FEED.port) return 'FIRST_SEPARATE';
  return { feed: 'FIRST', port: 'LAST', subsystem: 'NONE' }[kind];
}

/** ELK routes no edge within a layer, so these are kept from it, and joined straight across. */
const joinsNeighbours = ({ ends }: Link): boolean =>
  NEIGHBOURS.some((pair) => ends.every((end) => pair.includes(end)));

async function layOutIsland(graph: Graph): Promise<MapLayout> {
  const contents = await Promise.all(graph.boxes.map(layOutBox));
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
    .map((link) => ({ ...link, points: straight(rectFor(link.ends[0]), rectFor(link.ends[1])) }));
  return { width, height, boxes, links: [...links, ...direct] };
}

/** The islands stand in columns, which together have about the shape of a screen. */
export async function layOutMap(graph: Graph): Promise<MapLayout> {
  await loadFonts();
  const islands = await Promise.all(islandsOf(graph).map(layOutIsland));
  const area = islands.reduce((sum, island) => sum + island.width * island.height, 0);
  const limit = Math.max(
    islands.length > FEW_ISLANDS ? Math.sqrt(area * 1.3) : 0,
    ...islands.map((island) => island.height),
  );
  const whole: MapLayout = { width: 1, height: 1, boxes: [], links: [] };
  let corner = { x: 0, y: 0 };
  for (const island of islands) {
    if (corner.y + island.height > limit) corner = { x: whole.width + ISLAND_GAP, y: 0 };
    const { x, y } = corner;
    const move = <Shape extends Point>(shape: Shape): Shape => ({
      ...shape,
      x: shape.x + x,
      y: shape.y + y,
    });
    whole.boxes.push(...island.boxes.map(move));
    whole.links.push(...island.links.map((link) => ({ ...link, points: link.points.map(move) })));
    whole.width = Math.max(whole.width, x + island.width);
    whole.height = Math.max(whole.height, y + island.height);
    corner = { x, y: y + island.height + ISLAND_GAP };
  }
  return whole;
}
