// One run of ELK sends a whole chart in one direction, which makes most charts long and thin. So a
// state whose border no arrow crosses is laid out by itself, both ways, and the best mix is kept.
import { type Arrow, type Box, type Diagram, isWithin } from '../../protocols/inspector/diagram.js';
import { type Direction, elkLayout, PADDING } from './elk-layout.js';
import { headOf, loadFonts, type Size } from './measure.js';
import { joined, type Layout, moved, packings } from './placement.js';

const DIRECTIONS: Direction[] = ['RIGHT', 'DOWN'];
/** The widths, for a height of 1, of the shapes in which each state is offered to its parent. */
const SHAPES = [0.4, 1.6, 6];

/** The layout that can be drawn largest in the room given. */
export async function layOut({ root, arrows }: Diagram, room: Size): Promise<Layout> {
  await loadFonts();
  return largestIn(room, await layoutsOf(root, arrows));
}

function largestIn(room: Size, layouts: Layout[]): Layout {
  const scale = ({ width, height }: Size): number =>
    Math.min(room.width / width, room.height / height);
  return layouts.reduce((best, layout) => (scale(layout) > scale(best) ? layout : best));
}

const isInside = (path: string, { state }: Box): boolean =>
  path !== state.path && isWithin(path, state.path);
/** A dot lies beside its target. */
const startOf = ({ from, to }: Arrow): string => ('state' in from ? from.state : to);

async function layoutsOf(box: Box, all: Arrow[]): Promise<Layout[]> {
  if (box.children.length === 0) return [framed(box)];
  const isClosed = (inner: Box): boolean =>
    all.every((arrow) => isInside(startOf(arrow), inner) === isInside(arrow.to, inner));
  const closedUnder = ({ children }: Box): Box[] =>
    children.flatMap((child) => (isClosed(child) ? child : closedUnder(child)));
  const closed = closedUnder(box);
  const arrows = all.filter(
    ({ to }) => isInside(to, box) && !closed.some((inner) => isInside(to, inner)),
  );
  const offers = await Promise.all(
    closed.map(async (inner) => [inner, await layoutsOf(inner, all)] as const),
  );

  const mixes = SHAPES.map(
    (width) =>
      new Map(offers.map(([inner, layouts]) => [inner, largestIn({ width, height: 1 }, layouts)])),
  );
  const distinct = mixes.filter((mix, index) =>
    closed.some((inner) => mix.get(inner) !== mixes[index - 1]?.get(inner)),
  );
  const contents =
    arrows.length === 0
      ? distinct.flatMap((mix) => packings([...mix.values()], PADDING))
      : await Promise.all(
          distinct.flatMap((mix) =>
            DIRECTIONS.map((direction) => elkLayout(box.children, arrows, mix, direction)),
          ),
        );
  return contents.map((content) => framed(box, content));
}

/** A box around its contents, or around nothing. */
function framed(box: Box, content?: Layout): Layout {
  const inner = content ? content.width + 2 * PADDING : 0;
  const head = headOf(box, inner);
  const size = {
    width: Math.max(head.width, inner),
    height: head.height + (content ? content.height + 4 + PADDING : 0),
  };
  const frame = { boxes: [{ box, lines: head.placed, x: 0, y: 0, ...size }], arrows: [] };
  return joined(
    size,
    content ? [frame, moved(content, { x: PADDING, y: head.height + 4 })] : [frame],
  );
}
