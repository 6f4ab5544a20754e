// The only use of what XState does not document. Its test fails when a release changes any of it.
import type {
  AnyActor,
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyStateNode,
  AnyTransitionDefinition,
  EventObject,
  InspectionEvent,
} from 'xstate';

/** An event that an actor has asked to get later, as an `after` transition does. */
export interface DelayedEvent {
  /** The name by which the chart cancels it. */
  id: string | undefined;
  event: EventObject;
}

/** A clock is told only the delay. This tells the event too, just before each `setTimeout`. */
export function beforeEachTimer(
  ref: AnyActor,
  tell: (delayed: DelayedEvent, isOwn: boolean) => void,
): void {
  const { scheduler } = ref.system;
  const schedule = scheduler.schedule.bind(scheduler);
  scheduler.schedule = (source, target, event, delay, id) => {
    tell({ id, event }, source === ref && target === ref);
    schedule(source, target, event, delay, id);
  };
}

/** XState restores states, but not the delayed events that were waiting in them. Start it first. */
export function setTimerAgain(ref: AnyActor, { id, event }: DelayedEvent, delay: number): void {
  ref.system.scheduler.schedule(ref, ref, event, delay, id);
}

/** An actor that throws leaves what it invoked running, and only a parent may stop a child. */
export function stopChildren({ children }: AnyMachineSnapshot): void {
  for (const child of Object.values<unknown>(children as object as Record<string, unknown>)) {
    (child as { _stop?: () => void } | undefined)?._stop?.();
  }
}

/** The transitions of a microstep; none for any other inspection event. */
export function transitionsTaken(inspected: InspectionEvent): readonly AnyTransitionDefinition[] {
  return inspected.type === '@xstate.microstep' ? inspected._transitions : [];
}

/** The types of the events that a machine emits as they stand. Those that a function makes are unknown. */
export function constantEmits(machine: AnyStateMachine): string[] {
  const actionsUnder = (node: AnyStateNode): unknown[] => [
    ...node.entry,
    ...node.exit,
    ...[...node.transitions.values(), node.always ?? []].flat().flatMap(({ actions }) => actions),
    ...Object.values<AnyStateNode>(node.states).flatMap(actionsUnder),
  ];
  const named: unknown[] = Object.values(machine.implementations.actions);
  return [...named, ...actionsUnder(machine.root)].flatMap((action) => {
    const { type, event } = (action ?? {}) as { type?: string; event?: Partial<EventObject> };
    return type === 'xstate.emit' ? (event?.type ?? []) : [];
  });
}
