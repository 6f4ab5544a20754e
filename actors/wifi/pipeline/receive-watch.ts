import { receiveViewMachine, type WindowStep } from '../../../machines/wifi/receive-view.js';
import type { Spawned, Spawner } from '../../kernel/spawner.js';
import type { Tally } from './tally.js';

/** The id under which the cockpit finds it. */
const VIEW_ID = 'wifi-view';
/** Frames that pass in order are kept only as the lead-in to something worth seeing. */
const PASSES_IN_A_ROW = 3;

/** Collects the latest steps of the reorder windows, and shows them with the totals when asked. */
export class ReceiveWatch {
  readonly #actor: Spawned<typeof receiveViewMachine>;
  readonly #steps: WindowStep[] = [];

  constructor(
    actors: Spawner,
    private readonly maxSteps: number,
  ) {
    this.#actor = actors.spawn(VIEW_ID, receiveViewMachine, undefined);
  }

  readonly add = (step: WindowStep): void => {
    const isOnlyEvidence = step.what === 'missing' || step.what === 'unseen';
    if (isOnlyEvidence && step.released.length === 0) return;
    const steps = this.#steps;
    steps.push(step);
    const run = steps.slice(-PASSES_IN_A_ROW - 1);
    if (run.length > PASSES_IN_A_ROW && run.every(({ what }) => what === 'passed')) {
      steps.splice(-run.length, 1);
    }
    if (steps.length > this.maxSteps) steps.shift();
  };

  publish({ frames, delivered, dropped }: Tally): void {
    const view = { frames, delivered, dropped: { ...dropped }, steps: [...this.#steps] };
    this.#actor.send({ type: 'view.updated', view });
  }
}
