import type { Port } from './port.js';

export type SerialFault =
  /** No such device, as when the adapter is unplugged. */
  | 'missing'
  /** Another process holds it. */
  | 'busy'
  /** It exists, but is forbidden or is no serial device. */
  | 'unusable'
  /** It was open, and failed. */
  | 'lost';

/** What a serial line reports. `Line` tells the lines of one bridge apart: `serial.data`. */
export type SerialEvent<Line extends string> =
  | { type: `${Line}.opened` }
  /** Opening failed, or the open line did. `reason` is a sentence with the remedy. */
  | { type: `${Line}.closed`; fault: SerialFault; reason: string }
  /** Reads split and merge messages freely. */
  | { type: `${Line}.data`; bytes: Uint8Array }
  /** Null where the line cannot be read, as on a pseudo-terminal. */
  | { type: `${Line}.cts`; asserted: boolean | null };

export type SerialCommand<Line extends string> =
  /** One attempt, answered by `opened` or `closed`. An open line just says `opened` again. */
  | { type: `${Line}.open` }
  /** Ignored while the line is closed. */
  | { type: `${Line}.write`; bytes: Uint8Array }
  | { type: `${Line}.readCts` };

export type SerialPort<Line extends string> = Port<SerialEvent<Line>, SerialCommand<Line>>;

/** What a serial line does, apart from the names of its events. */
export interface SerialDriver {
  open: () => void;
  write: (bytes: Uint8Array) => void;
  readCts: () => void;
}

/** The command handlers of a line, real or simulated. */
export function serialCommands<Line extends string>(
  line: Line,
  driver: SerialDriver,
): SerialPort<Line>['commands'] {
  // TypeScript widens a computed key to `string`, so it cannot check this record.
  return {
    [`${line}.open`]: driver.open,
    [`${line}.write`]: ({ bytes }: { bytes: Uint8Array }) => driver.write(bytes),
    [`${line}.readCts`]: driver.readCts,
  } as unknown as SerialPort<Line>['commands'];
}
