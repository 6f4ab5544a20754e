import type { ElkNode } from 'elkjs/lib/elk-api.js';

import { rectOf, routeOf, runElk } from '../chart/elk.js';
import type { Point, Rect, Size } from '../chart/measure.js';
import type { Link } from './graph.js';

export type PlacedLink = Link & { points: Point[] };
/** The rectangles are in the order of the nodes. */
export type Arrangement = Size & { rects: Rect[]; links: PlacedLink[] };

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

/** Has ELK place the nodes, whose ids are `node ID`, and route the links. */
export async function arrange(
  nodes: ElkNode[],
  links: Link[],
  options: Record<string, string>,
): Promise<Arrangement> {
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

/** A straight line between the borders of two rectangles. */
export function straight(from: Rect, to: Rect): Point[] {
  const middle = ({ x, y, width, height }: Rect): Point => ({
    x: x + width / 2,
    y: y + height / 2,
  });
  const border = (rect: Rect, other: Rect): Point => {
    const [start, end] = [middle(rect), middle(other)];
    const [dx, dy] = [end.x - start.x, end.y - start.y];
    const share = Math.min(rect.width / 2 / Math.abs(dx), rect.height / 2 / Math.abs(dy));
    return { x: start.x + dx * share, y: start.y + dy * share };
  };
  return [border(from, to), border(to, from)];
}
