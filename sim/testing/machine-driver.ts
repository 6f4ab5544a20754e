import {
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type ContextFrom,
  createActor,
  type EmittedFrom,
  type EventFromLogic,
  type EventObject,
  type InputFrom,
  matchesState,
} from 'xstate';

import { VirtualClock } from '../../actors/kernel/virtual-clock.js';
import type { StateValue } from '../../protocols/inspector/chart.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { faultInEventFor } from './input-checks.js';
import { USUAL_INPUTS } from './usual-inputs.js';

/** One machine, running alone on virtual time. */
export interface MachineDriver<Machine extends AnyStateMachine> {
  /** It moves only when the test advances it. */
  readonly clock: VirtualClock;
  /** Such as `'idle'` or `{ connected: 'started' }`. */
  readonly state: StateValue;
  /** The machine's data now. */
  readonly context: ContextFrom<Machine>;
  /** All that it has emitted, oldest first. */
  readonly emitted: EmittedFrom<Machine>[];
  /**
   * Sends events in order, and gives what the machine emitted in answer. It throws on an event that
   * the machine does not take or that is ill-formed, and if the machine throws.
   */
  send(...events: (EventFromLogic<Machine> | EventFromLogic<Machine>[])[]): EmittedFrom<Machine>[];
  /** Whether it is in this state or one inside it, such as `'connected'` or `'port.open'`. */
  matches(state: StateValue): boolean;
}

/**
 * Starts one machine with no bus and no other party: the test sends what they would. A machine from
 * `dashbridge/machines` has a usual input, and `input` changes the fields that it names.
 *
 * @example
 * const sink = driveMachine(a2dpSinkMachine);
 * sink.send(events.connected('a2dpSink'), events.stream('a2dpSink', { started: true }));
 * sink.state; // { connected: 'started' }
 */
export function driveMachine<Machine extends AnyStateMachine>(
  machine: Machine,
  options: { input?: Partial<InputFrom<Machine>>; clock?: VirtualClock } = {},
): MachineDriver<Machine> {
  const { id } = machine;
  const { clock = new VirtualClock() } = options;
  const usual = USUAL_INPUTS[id];
  const emitted: EmittedFrom<Machine>[] = [];
  let before: StateValue | undefined;

  const actor = createActor<AnyStateMachine>(machine, {
    input: usual ? { ...usual, ...options.input } : options.input,
    clock: {
      now: () => clock.now(),
      setTimeout: (fire: () => void, delay: number) => clock.setTimeout(() => step(fire), delay),
      clearTimeout: clock.clearTimeout.bind(clock),
    } as Pick<VirtualClock, 'setTimeout' | 'clearTimeout'>,
    inspect(inspected) {
      if (inspected.type !== '@xstate.snapshot' || inspected.actorRef !== actor) return;
      const after = state();
      clock.history.note({
        time: clock.now(),
        actor: id,
        before,
        after,
        event: inspected.event.type,
      });
      before = after;
    },
  });
  const snapshot = () => actor.getSnapshot() as AnyMachineSnapshot;
  const state = () => snapshot().value as StateValue;

  function step(work: () => void): void {
    work();
    const error: unknown = snapshot().error;
    if (snapshot().status !== 'error') return;
    throw new Error(`${id} crashed: ${messageOf(error)}`, { cause: error });
  }

  function send(event: EventObject): void {
    const fault = faultInEventFor(id, machine, event);
    if (fault) throw new Error(fault);
    if (snapshot().status === 'done') {
      throw new Error(`${id} has reached its final state, and takes no ${event.type}`);
    }
    step(() => actor.send(event));
  }

  actor.on('*', (event) => emitted.push(event as EmittedFrom<Machine>));
  // With no observer of errors, XState would throw them again from a timer.
  actor.subscribe({ error: () => undefined });
  step(() => actor.start());
  clock.history.include(() => [{ id, state: state() }]);

  return {
    clock,
    emitted,
    get state() {
      return state();
    },
    get context() {
      return snapshot().context as ContextFrom<Machine>;
    },
    send(...events) {
      const start = emitted.length;
      for (const event of (events as EventObject[]).flat()) send(event);
      return emitted.slice(start);
    },
    matches: (wanted) => matchesState(wanted, state()),
  };
}
