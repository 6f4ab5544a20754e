import type { Arrow, Box } from '../../protocols/inspector/diagram.js';
import type { PlacedLine, Point, Rect, Size } from './measure.js';

export type PlacedBox = Rect & { box: Box; lines: PlacedLine[] };

export interface PlacedArrow {
  arrow: Arrow;
  points: Point[];
  label?: Rect;
  dot?: Rect;
}

/** Part or all of a chart, with everything in its place. Outer boxes come first. */
export interface Layout extends Size {
  boxes: PlacedBox[];
  arrows: PlacedArrow[];
}

export function moved({ boxes, arrows }: Layout, by: Point): Pick<Layout, 'boxes' | 'arrows'> {
  const move = <Shape extends Point>(shape: Shape): Shape => ({
    ...shape,
    x: shape.x + by.x,
    y: shape.y + by.y,
  });
  return {
    boxes: boxes.map(move),
    arrows: arrows.map(({ arrow, points, label, dot }) => ({
      arrow,
      points: points.map(move),
      label: label && move(label),
      dot: dot && move(dot),
    })),
  };
}

export function joined(size: Size, parts: Pick<Layout, 'boxes' | 'arrows'>[]): Layout {
  const { width, height } = size;
  return {
    width,
    height,
    boxes: parts.flatMap(({ boxes }) => boxes),
    arrows: parts.flatMap(({ arrows }) => arrows),
  };
}

const ROWS = { along: 'x', length: 'width', across: 'y', thickness: 'height' } as const;
const COLUMNS = { along: 'y', length: 'height', across: 'x', thickness: 'width' } as const;

/** Every way to put layouts, in their order, into rows or into columns. */
export function packings(layouts: Layout[], gap: number): Layout[] {
  return [ROWS, COLUMNS].flatMap((way) => {
    const spans = layouts.flatMap((_first, start) =>
      layouts
        .slice(start)
        .map((_last, more) =>
          layouts
            .slice(start, start + more + 1)
            .reduce((sum, layout) => sum + layout[way.length] + gap, 0),
        ),
    );
    return spans.map((limit) => packed(layouts, way, limit, gap));
  });
}

function packed(
  layouts: Layout[],
  way: typeof ROWS | typeof COLUMNS,
  limit: number,
  gap: number,
): Layout {
  const { along, length, across, thickness } = way;
  const size = { width: 0, height: 0 };
  const at = { x: 0, y: 0 };
  const parts = layouts.map((layout) => {
    if (at[along] > 0 && at[along] + layout[length] > limit) {
      at[along] = 0;
      at[across] = size[thickness] + gap;
    }
    const part = moved(layout, at);
    size.width = Math.max(size.width, at.x + layout.width);
    size.height = Math.max(size.height, at.y + layout.height);
    at[along] += layout[length] + gap;
    return part;
  });
  return joined(size, parts);
}

/** Of the active states, the one in the largest region, since that is where most happens. */
export function liveliestIn({ boxes }: Layout, leaves: string[]): Rect | undefined {
  const at = (path = ''): PlacedBox | undefined => boxes.find(({ box }) => box.state.path === path);
  const areaAround = (leaf: string): number => {
    const { width = 0, height = 0 } = at(leaf.split('.')[0]) ?? {};
    return width * height;
  };
  return at(leaves.toSorted((one, other) => areaAround(other) - areaAround(one))[0]);
}
