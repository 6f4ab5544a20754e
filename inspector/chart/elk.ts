import ElkModule, { type ElkExtendedEdge, type ElkNode } from 'elkjs/lib/elk-api.js';

import type { Point, Rect } from './measure.js';

// The package's types describe its default export as a module with a default export.
const Elk = ElkModule as unknown as typeof ElkModule.default;
let elk: InstanceType<typeof Elk> | undefined;

/** Has ELK lay out a graph, in a worker. */
export function runElk(graph: ElkNode): Promise<ElkNode> {
  elk ??= new Elk({ workerUrl: 'layout-worker.js', algorithms: ['layered'] });
  return elk.layout(graph);
}

export function rectOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Rect> = {}): Rect {
  return { x, y, width, height };
}

export function routeOf(edge: ElkExtendedEdge | undefined): Point[] {
  return (edge?.sections ?? []).flatMap(({ startPoint, bendPoints = [], endPoint }) => [
    startPoint,
    ...bendPoints,
    endPoint,
  ]);
}
