import type { AnyEventObject, AnyMachineSnapshot, AnyStateMachine } from 'xstate';

/** One step of a machine, as the outside sees it. */
export interface Step {
  before: AnyMachineSnapshot;
  event: AnyEventObject;
  after: AnyMachineSnapshot;
  emitted: AnyEventObject[];
  /** The emitted events of one type. */
  sent: (type: string) => AnyEventObject[];
}

/** How to explore one machine. Each `*.model.ts` file in the tests exports a list of these. */
export interface Model {
  machine: AnyStateMachine;
  /** One exploration starts from each. */
  inputs?: unknown[];
  /** What the world may send. The machine's own timers are added, and may fire in any order. */
  events: AnyEventObject[] | ((snapshot: AnyMachineSnapshot) => AnyEventObject[]);
  /** Ways into corners that the search does not find by itself. It explores on from the end of each. */
  leads?: AnyEventObject[][];
  /**
   * The states with no timer of their own or above them, in which it may rightly stay for ever.
   * A name covers the states inside it. Any other such state waits with no way out, and fails.
   */
  rests: string[];
  /** What must hold at every step that is explored. It asserts with `expect`. */
  check: (step: Step) => void;
}

/** In a lead: the pending timer with this delay name fires. */
export const timer = (delay: string) => ({ type: 'model.timer', delay });
