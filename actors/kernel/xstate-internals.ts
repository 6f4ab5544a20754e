// The only use of what XState does not document. Its test fails when a release changes any of it.
import type {
  AnyActor,
  AnyMachineSnapshot,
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
