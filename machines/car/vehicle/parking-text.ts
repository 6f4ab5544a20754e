import type { BumperDistances } from '../../../protocols/ibus/messages/diagnostics.js';
import type { Fact } from './events.js';

const CM_PER_INCH = 2.54;

/** The parking distances, for each width of display. */
export interface ParkingText {
  /** In 20 letters, each sensor of the bumper that is nearest to something: `R  --  45  60  -- cm`. */
  line: string;
  /** In 11 letters, the nearest for each bumper: `F120 R45cm`. */
  short: string;
  nearest: number;
}

const leftToRight = ({ left, centreLeft, centreRight, right }: BumperDistances) => [
  left,
  centreLeft,
  centreRight,
  right,
];

/** `null` while the way is clear. */
export function parkingText(
  { front, rear }: Fact<'parking'>,
  inInches: boolean,
): ParkingText | null {
  const unit = inInches ? 'in' : 'cm';
  // Rounded down, so that there is never less room than it says.
  const inUnits = (cm: number): number => (inInches ? Math.floor(cm / CM_PER_INCH) : cm);
  const bumpers = Object.entries({ F: front, R: rear })
    .map(([letter, bumper]) => {
      const distances = leftToRight(bumper).map((cm) => cm && inUnits(cm));
      return { letter, distances, nearest: Math.min(...distances.filter((each) => each !== null)) };
    })
    .filter(({ nearest }) => nearest < Infinity);
  const [closest] = bumpers.toSorted((first, second) => first.nearest - second.nearest);
  if (!closest) return null;
  const columns = closest.distances.map((distance) => String(distance ?? '--').padStart(3));
  return {
    line: [closest.letter, ...columns, unit].join(' '),
    short: bumpers.map(({ letter, nearest }) => `${letter}${nearest}`).join(' ') + unit,
    nearest: closest.nearest,
  };
}
