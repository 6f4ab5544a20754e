import { assign, setup } from 'xstate';

import type { DropCounts } from '../../protocols/wifi/fates.js';

/** Why held frames left a reorder window. */
export type ReleaseCause = 'filled' | 'timeout' | 'bar' | 'overrun' | 'ended';

/** A reorder window just after something happened to it. */
export interface WindowStep {
  /** `transmitter>receiver`. */
  link: string;
  tid: number;
  frame: number;
  /** Milliseconds on the receiver's clock. */
  time: number;
  /** `missing`: the receiver lacks the number. `unseen`: it has it, and the sniffer has not. */
  what: 'passed' | 'held' | 'duplicate' | 'behind-window' | 'missing' | 'unseen' | ReleaseCause;
  /** The number of the frame that arrived or is missing, if the step is about one. */
  arrived: number | null;
  isRetry: boolean;
  start: number;
  size: number;
  held: number[];
  released: number[];
}

/** A frame or a hole in a link's plot. */
export interface PlotPoint {
  kind: 'passed' | 'held' | 'hole' | 'unseen' | 'duplicate' | 'behind-window';
  time: number;
  /** Its sequence number, counted on past the wrap. */
  index: number;
  frame: number;
  isRetry?: true;
  /** When the hole closed, or the held frame was released. */
  until?: number;
  releasedBy?: ReleaseCause;
}

export interface SequencePlot {
  link: string;
  tid: number;
  points: PlotPoint[];
}

export interface ReceiveView {
  frames: number;
  delivered: number;
  dropped: DropCounts;
  steps: WindowStep[];
  /** The busiest first. */
  plots: SequencePlot[];
}

/** What the cockpit shows of a receive path. It is updated in batches, never for each frame. */
export const receiveViewMachine = setup({
  types: { context: {} as ReceiveView, events: {} as { type: 'view.updated'; view: ReceiveView } },
  actions: { show: assign(({ event }) => event.view) },
}).createMachine({
  id: 'receiveView',
  context: { frames: 0, delivered: 0, dropped: {}, steps: [], plots: [] },
  initial: 'showing',
  states: { showing: { on: { 'view.updated': { actions: 'show' } } } },
});
