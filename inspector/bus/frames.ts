// The I-Bus frames among the daemon's events. They are kept apart, so that they outlast the timeline.
import type { Framed, Traffic } from '../../machines/ibus/events.js';
import { addressName } from '../../protocols/ibus/address.js';
import { describeFields } from '../../protocols/ibus/describe.js';
import { decodeMessage } from '../../protocols/ibus/message.js';
import { toHex } from '../../protocols/kernel/hex.js';
import { MAX_HISTORY, type Moment, news } from '../state/daemon.js';
import { Store } from '../state/store.js';

/** 9600 baud, and eleven bits a byte with start, parity and stop. */
const BYTE_MS = 11 / 9.6;

export interface SeenFrame {
  kind: Traffic['kind'];
  from: string;
  to: string;
  type: string;
  fields: string;
  raw: string;
  /** How long it held the wire. A collided frame was counted when it was sent. */
  wireMs: number;
}

export type BusMoment = Moment & { frame?: SeenFrame };

const NO_COUNTS = { received: 0, sent: 0, collided: 0, noise: 0 };

export const frames = new Store<readonly BusMoment[]>([]);
export const counts = new Store(NO_COUNTS);

function describe({ kind, frame }: Traffic): SeenFrame {
  const message = decodeMessage(frame);
  return {
    kind,
    from: addressName(message.src),
    to: addressName(message.dst),
    type: message.type,
    fields: describeFields(message),
    raw: toHex(frame),
    wireMs: kind === 'collided' ? 0 : frame.length * BYTE_MS,
  };
}

function note(moments: readonly Moment[], rewound: boolean): void {
  const total = { ...(rewound ? NO_COUNTS : counts.value) };
  const added: BusMoment[] = [];
  for (const moment of moments) {
    const { key, time, trace } = moment;
    if (!trace) added.push(moment);
    if (trace?.system !== 'bridge') continue;
    const event = trace.event as unknown as Traffic | Framed | { type: 'other' };
    if (event.type === 'ibus.framed') total.noise += event.skippedBytes;
    if (event.type !== 'ibus.traffic') continue;
    total[event.kind]++;
    added.push({ key, time, trace, frame: describe(event) });
  }
  if (rewound || added.length > 0)
    frames.set([...(rewound ? [] : frames.value), ...added].slice(-MAX_HISTORY));
  if (rewound || added.length > 0 || total.noise !== counts.value.noise) counts.set(total);
}

news.subscribe(({ moments, rewound }) => note(moments, rewound));

/** The share of each of the last whole seconds for which the wire was busy, oldest first. */
export function loadBySecond(seen: readonly BusMoment[], now: number, seconds: number): number[] {
  const load = new Array<number>(seconds).fill(0);
  const first = Math.floor(now / 1000) - seconds;
  for (const { time, frame } of seen) {
    const second = Math.floor(time / 1000) - first;
    const before = load[second];
    if (frame && before !== undefined) load[second] = before + frame.wireMs / 1000;
  }
  return load;
}
