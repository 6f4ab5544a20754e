import type { ElkExtendedEdge, ElkNode } from 'elkjs/lib/elk-api.js';

import type { Arrow, Box } from '../../protocols/inspector/diagram.js';
import { rectOf, routeOf, runElk } from './elk.js';
import { headOf, METRICS, setLines } from './measure.js';
import { joined, type Layout, moved } from './placement.js';

export type Direction = 'RIGHT' | 'DOWN';

export const PADDING = 12;
const DOT_SIZE = { initial: 10, any: 16 };
const OPTIONS = {
  'elk.spacing.nodeNode': '16',
  'elk.spacing.edgeNode': '12',
  'elk.spacing.edgeEdge': '9',
  'elk.spacing.edgeLabel': '0',
  'elk.layered.spacing.nodeNodeBetweenLayers': '18',
  'elk.layered.spacing.edgeNodeBetweenLayers': '13',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '7',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
};

const stateId = (path: string): string => `state ${path}`;

/** Has ELK, in a worker, place boxes and route the arrows between them. `ready` boxes are kept whole. */
export async function elkLayout(
  boxes: Box[],
  arrows: Arrow[],
  ready: ReadonlyMap<Box, Layout>,
  direction: Direction,
): Promise<Layout> {
  const nodesFor = (box: Box): ElkNode[] => {
    const dots = arrows.flatMap(({ from, to }, index) =>
      'dot' in from && to === box.state.path
        ? { id: `dot ${index}`, width: DOT_SIZE[from.dot], height: DOT_SIZE[from.dot] }
        : [],
    );
    const id = stateId(box.state.path);
    const { width, height } = ready.get(box) ?? headOf(box);
    if (ready.has(box)) return [...dots, { id, width, height }];
    const layoutOptions = {
      ...OPTIONS,
      'elk.padding': `[top=${height + 4},left=${PADDING},bottom=${PADDING},right=${PADDING}]`,
      'elk.nodeSize.constraints': 'MINIMUM_SIZE',
      // ELK turns a downward layout on its side to work on it, but not this size.
      'elk.nodeSize.minimum':
        direction === 'DOWN' ? `(${height},${width})` : `(${width},${height})`,
    };
    return [...dots, { id, layoutOptions, children: box.children.flatMap(nodesFor) }];
  };

  const graph = await runElk({
    id: 'chart',
    children: boxes.flatMap(nodesFor),
    edges: arrows.map(edgeOf),
    layoutOptions: {
      ...OPTIONS,
      'elk.algorithm': 'layered',
      'elk.direction': direction,
      'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
      'elk.padding': '[top=0,left=0,bottom=0,right=0]',
      'elk.json.shapeCoords': 'ROOT',
      'elk.json.edgeCoords': 'ROOT',
    },
  });

  const nodesUnder = (node: ElkNode): ElkNode[] => [
    node,
    ...(node.children ?? []).flatMap(nodesUnder),
  ];
  const nodes = new Map(nodesUnder(graph).map((node) => [node.id, node]));
  const partsOf = (box: Box): Pick<Layout, 'boxes' | 'arrows'>[] => {
    const [rect, whole] = [rectOf(nodes.get(stateId(box.state.path))), ready.get(box)];
    if (whole) return [moved(whole, rect)];
    return [
      { boxes: [{ box, lines: headOf(box).placed, ...rect }], arrows: [] },
      ...box.children.flatMap(partsOf),
    ];
  };
  const routed = arrows.map((arrow, index) => {
    const edge = graph.edges?.[index];
    const label = edge?.labels?.[0];
    const dot = nodes.get(`dot ${index}`);
    return {
      arrow,
      points: routeOf(edge),
      label: label && rectOf(label),
      dot: dot && rectOf(dot),
    };
  });
  return joined(rectOf(graph), [...boxes.flatMap(partsOf), { boxes: [], arrows: routed }]);
}

function edgeOf({ from, to, lines }: Arrow, index: number): ElkExtendedEdge {
  const { width, height } = setLines(lines, { x: 0, y: 0 });
  const label = {
    text: 'label',
    width: width + 2 * METRICS.labelInset,
    height: height + 2,
    layoutOptions: { 'elk.edgeLabels.inline': 'true' },
  };
  return {
    id: `arrow ${index}`,
    sources: ['dot' in from ? `dot ${index}` : stateId(from.state)],
    targets: [stateId(to)],
    labels: lines.length > 0 ? [label] : [],
  };
}
