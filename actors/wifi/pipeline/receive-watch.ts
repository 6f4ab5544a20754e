import { receiveViewMachine, type WindowStep } from '../../../machines/wifi/receive-view.js';
import type { Spawned, Spawner } from '../../kernel/spawner.js';
import { type PlotLimits, SequencePlotter } from './sequence-plotter.js';
import type { Tally } from './tally.js';

/** The id under which the cockpit finds it. */
const VIEW_ID = 'wifi-view';
/** Frames that pass in order are kept only as the lead-in to something worth seeing. */
const PASSES_IN_A_ROW = 3;
/** One for each link and TID. Beyond it, the quietest makes room. */
const MAX_PLOTS = 16;

/** Collects the latest steps of the reorder windows and their plots, and shows them with the totals when asked. */
export class ReceiveWatch {
  readonly #actor: Spawned<typeof receiveViewMachine>;
  readonly #steps: WindowStep[] = [];
  readonly #plotters = new Map<string, SequencePlotter>();

  constructor(
    actors: Spawner,
    private readonly limits: PlotLimits & { maxSteps: number },
  ) {
    this.#actor = actors.spawn(VIEW_ID, receiveViewMachine, undefined);
  }

  readonly add = (step: WindowStep): void => {
    this.#plotterOf(step).add(step);
    const isOnlyEvidence = step.what === 'missing' || step.what === 'unseen';
    if (isOnlyEvidence && step.released.length === 0) return;
    const steps = this.#steps;
    steps.push(step);
    const run = steps.slice(-PASSES_IN_A_ROW - 1);
    if (run.length > PASSES_IN_A_ROW && run.every(({ what }) => what === 'passed')) {
      steps.splice(-run.length, 1);
    }
    if (steps.length > this.limits.maxSteps) steps.shift();
  };

  publish({ frames, delivered, dropped }: Tally): void {
    const plots = this.#busiestFirst()
      .map(([, plotter]) => plotter.toPlot())
      .filter(({ points }) => points.length > 0);
    const view = { frames, delivered, dropped: { ...dropped }, steps: [...this.#steps], plots };
    this.#actor.send({ type: 'view.updated', view });
  }

  #busiestFirst(): [string, SequencePlotter][] {
    return [...this.#plotters].sort(([, one], [, other]) => other.steps - one.steps);
  }

  #plotterOf({ link, tid }: WindowStep): SequencePlotter {
    const key = `${link}:${tid}`;
    let plotter = this.#plotters.get(key);
    if (plotter) return plotter;
    for (const [quiet] of this.#busiestFirst().slice(MAX_PLOTS - 1)) this.#plotters.delete(quiet);
    this.#plotters.set(key, (plotter = new SequencePlotter(link, tid, this.limits)));
    return plotter;
  }
}
