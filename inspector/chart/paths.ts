import type { Point } from './measure.js';

const CORNER = 8;

/** The point at a distance from one point towards another, but no more than half way. */
export function towards(from: Point, to: Point, distance: number): Point {
  const share = Math.min(distance / Math.hypot(to.x - from.x, to.y - from.y), 0.5);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** An SVG path through the points, with round corners. */
export function rounded(points: Point[]): string {
  const text = ({ x, y }: Point): string => `${x} ${y}`;
  return points
    .map((point, index) => {
      const [previous, next] = [points[index - 1], points[index + 1]];
      if (!previous || !next) return `${previous ? 'L' : 'M'}${text(point)}`;
      return `L${text(towards(point, previous, CORNER))}Q${text(point)} ${text(towards(point, next, CORNER))}`;
    })
    .join('');
}

/** The SVG transform that puts an arrowhead, drawn pointing right, at the end of a route. */
export function atEndOf(points: Point[]): string | undefined {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return undefined;
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return `translate(${tip.x} ${tip.y}) rotate(${angle})`;
}
