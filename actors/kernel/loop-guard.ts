import { type InspectionEvent, isMachineSnapshot } from 'xstate';

/** Transitions that one event may set off in a chart and its children. */
const MAX_MICROSTEPS = 10_000;

/** Makes a chart that never comes to rest throw, from inside its own step. */
export class LoopGuard {
  #microsteps = 0;

  /** For `createActor`'s `inspect`. */
  readonly inspect = (inspected: InspectionEvent): void => {
    if (inspected.type === '@xstate.event') {
      // What charts send to themselves or each other belongs to the step that is under way.
      if (!isMachineSnapshot(inspected.sourceRef?.getSnapshot())) this.reset();
    } else if (inspected.type === '@xstate.microstep' && ++this.#microsteps > MAX_MICROSTEPS) {
      throw new RangeError(
        `its chart loops: ${MAX_MICROSTEPS} transitions with no rest; check its "always" and "raise"`,
      );
    }
  };

  reset(): void {
    this.#microsteps = 0;
  }
}
