import ElkModule, { type ElkExtendedEdge, type ElkNode, type ElkPoint } from 'elkjs/lib/elk-api.js';

import type { Arrow, Box, Diagram, Line } from './diagram.js';

export interface Size {
  width: number;
  height: number;
}
export type Rect = ElkPoint & Size;

export interface Layout extends Size {
  /** Outer boxes first. */
  boxes: (Rect & { box: Box })[];
  arrows: { arrow: Arrow; points: ElkPoint[]; label?: Rect; dot?: Rect }[];
}

/** As in chart.css. */
const FONTS = { title: '600 13px Inter', line: '500 11px Inter' };
export const METRICS = {
  title: 32,
  line: 15,
  inset: 12,
  labelInset: 5,
  indent: 8,
  dot: 10,
  any: 16,
};

// The package's types describe its default export as a module with a default export.
const Elk = ElkModule as unknown as typeof ElkModule.default;
let elk: InstanceType<typeof Elk> | undefined;
const ruler = document.createElement('canvas').getContext('2d');

function widthOf(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = font;
  return Math.ceil(ruler.measureText(text).width);
}

export const indentOf = ({ style, transition }: Line): number =>
  transition !== undefined && (style === 'guard' || style === 'action') ? METRICS.indent : 0;

function sizeOf(lines: Line[]): Size {
  const widths = lines.map((line) => widthOf(line.text, FONTS.line) + indentOf(line));
  return { width: Math.max(0, ...widths), height: lines.length * METRICS.line };
}

/** Lays a diagram out both across and downwards, and keeps whichever is larger in the room given. */
export async function layOut(diagram: Diagram, room: Size): Promise<Layout> {
  await Promise.all(Object.values(FONTS).map((font) => document.fonts.load(font)));
  const [across, down] = await Promise.all([
    layOutTowards('RIGHT', diagram),
    layOutTowards('DOWN', diagram),
  ]);
  const scale = ({ width, height }: Size): number =>
    Math.min(room.width / width, room.height / height);
  return scale(across) >= scale(down) ? across : down;
}

const stateId = (path: string): string => `state ${path}`;

async function layOutTowards(
  direction: 'RIGHT' | 'DOWN',
  { root, arrows }: Diagram,
): Promise<Layout> {
  const spacing = {
    'elk.spacing.nodeNode': '22',
    'elk.spacing.edgeNode': '14',
    'elk.spacing.edgeEdge': '10',
    'elk.spacing.edgeLabel': '0',
    'elk.layered.spacing.nodeNodeBetweenLayers': '18',
    'elk.layered.spacing.edgeNodeBetweenLayers': '14',
    'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
    'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
    'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
  };
  const dotsBeside = (box: Box): ElkNode[] =>
    arrows.flatMap(({ from, to }, index) => {
      if (!('dot' in from) || to !== box.state.path) return [];
      const size = from.dot === 'any' ? METRICS.any : METRICS.dot;
      return { id: `dot ${index}`, width: size, height: size };
    });

  const nodeOf = (box: Box): ElkNode => {
    const lines = sizeOf(box.lines);
    const width = Math.max(widthOf(box.title, FONTS.title), lines.width, 40) + 2 * METRICS.inset;
    const height = METRICS.title + (lines.height > 0 ? lines.height + 6 : 0);
    const id = stateId(box.state.path);
    if (box.children.length === 0) return { id, width, height };
    return {
      id,
      children: box.children.flatMap((child) => [...dotsBeside(child), nodeOf(child)]),
      layoutOptions: {
        ...spacing,
        'elk.padding': `[top=${height + 8},left=14,bottom=14,right=14]`,
        'elk.nodeSize.constraints': 'MINIMUM_SIZE',
        // ELK turns a downward layout on its side to work on it, but not this size.
        'elk.nodeSize.minimum':
          direction === 'DOWN' ? `(${height},${width})` : `(${width},${height})`,
      },
    };
  };

  const edges = arrows.map(({ from, to, lines }, index): ElkExtendedEdge => {
    const { width, height } = sizeOf(lines);
    const label = {
      text: 'label',
      width: width + 2 * METRICS.labelInset,
      height: height + 4,
      layoutOptions: { 'elk.edgeLabels.inline': 'true' },
    };
    return {
      id: `arrow ${index}`,
      sources: ['dot' in from ? `dot ${index}` : stateId(from.state)],
      targets: [stateId(to)],
      labels: lines.length > 0 ? [label] : [],
    };
  });

  elk ??= new Elk({ workerUrl: 'layout-worker.js', algorithms: ['layered'] });
  const graph: ElkNode = await elk.layout({
    id: 'chart',
    children: [nodeOf(root)],
    edges,
    layoutOptions: {
      ...spacing,
      'elk.algorithm': 'layered',
      'elk.direction': direction,
      'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
      'elk.padding': '[top=1,left=1,bottom=1,right=1]',
      'elk.json.shapeCoords': 'ROOT',
      'elk.json.edgeCoords': 'ROOT',
    },
  });
  return readLayout(graph, { root, arrows });
}

function readLayout(graph: ElkNode, { root, arrows }: Diagram): Layout {
  const rectOf = ({ x = 0, y = 0, width = 0, height = 0 }: Partial<Rect> = {}): Rect => ({
    x,
    y,
    width,
    height,
  });
  const nodesUnder = (node: ElkNode): ElkNode[] => [
    node,
    ...(node.children ?? []).flatMap(nodesUnder),
  ];
  const boxesUnder = (box: Box): Box[] => [box, ...box.children.flatMap(boxesUnder)];
  const nodes = new Map(nodesUnder(graph).map((node) => [node.id, node]));
  return {
    ...rectOf(graph),
    boxes: boxesUnder(root).map((box) => ({ box, ...rectOf(nodes.get(stateId(box.state.path))) })),
    arrows: arrows.map((arrow, index) => {
      const { sections = [], labels: [label] = [] } = graph.edges?.[index] ?? {};
      const dot = nodes.get(`dot ${index}`);
      return {
        arrow,
        points: sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
          startPoint,
          ...bendPoints,
          endPoint,
        ]),
        label: label && rectOf(label),
        dot: dot && rectOf(dot),
      };
    }),
  };
}
