import { rectOf } from '../chart/elk.js';
import { FONTS, type Rect, type Size, widthOf } from '../chart/measure.js';
import { arrange, type Arrangement, type PlacedLink, straight } from './arrange.js';
import type { Chip, MapBox } from './graph.js';

export const CHIP = { narrowest: 112, widest: 190, height: 40, inset: 9 };
export const BOX = { head: 28, padding: 8, portHeight: 26 };
const GAP = { closed: 6, open: 16 };
const COLUMNS_WHEN_OPEN = 3;
/** Beyond this many links for each actor, a drawing of them all is a tangle. */
const MOST_LINKS_PER_CHIP = 1.4;

export type PlacedChip = Rect & Chip;

/** What is inside a box, placed from its own corner. */
export interface BoxLayout extends Size {
  box: MapBox;
  chips: PlacedChip[];
  links: PlacedLink[];
  /** Its links are too many to route, and show only while lit or pointed at. */
  isDense: boolean;
}

function widthFor({ title }: Chip): number {
  const wanted = widthOf(title, FONTS.chip) + 2 * CHIP.inset;
  return Math.min(Math.max(wanted, CHIP.narrowest), CHIP.widest);
}

function inGrid({ chips, links }: MapBox, columns: number, gap: number): Arrangement {
  const widths = Array.from({ length: Math.min(columns, chips.length) }, (_, column) =>
    Math.max(...chips.filter((_chip, index) => index % columns === column).map(widthFor)),
  );
  const leftOf = (column: number): number =>
    widths.slice(0, column).reduce((sum, width) => sum + width + gap, BOX.padding);
  const topOf = (row: number): number => BOX.head + row * (CHIP.height + gap);
  const rects = chips.map((_chip, index) => ({
    x: leftOf(index % columns),
    y: topOf(Math.floor(index / columns)),
    width: widths[index % columns] ?? 0,
    height: CHIP.height,
  }));
  const rectFor = (id: string): Rect => rectOf(rects[chips.findIndex(({ actor }) => actor === id)]);
  return {
    width: leftOf(columns) - gap + BOX.padding,
    height: topOf(Math.ceil(chips.length / columns)) - gap + BOX.padding,
    rects,
    links: links.map((link) => ({
      ...link,
      points: straight(rectFor(link.ends[0]), rectFor(link.ends[1])),
    })),
  };
}

function inLayers({ chips, links }: MapBox): Promise<Arrangement> {
  const nodes = chips.map((chip) => ({
    id: `node ${chip.actor ?? ''}`,
    width: widthFor(chip),
    height: CHIP.height,
  }));
  return arrange(nodes, links, {
    'elk.spacing.componentComponent': '10',
    'elk.padding': `[top=${BOX.head + 4},left=12,bottom=12,right=12]`,
  });
}

export async function layOutBox(box: MapBox): Promise<BoxLayout> {
  const titleWidth = widthOf(box.title, FONTS.chip);
  const isDense = box.links.length > MOST_LINKS_PER_CHIP * box.chips.length;
  if (box.kind === 'port') {
    const height = BOX.portHeight;
    return { box, width: titleWidth + height, height, chips: [], links: [], isDense };
  }
  const whenOpen = () => (isDense ? inGrid(box, COLUMNS_WHEN_OPEN, GAP.open) : inLayers(box));
  const { width, height, rects, links } = box.isOpen
    ? await whenOpen()
    : inGrid(box, box.chips.length, GAP.closed);
  const chips = box.chips.map((chip, index) => ({ ...chip, ...rectOf(rects[index]) }));
  return { box, width: Math.max(width, titleWidth + 64), height, chips, links, isDense };
}
