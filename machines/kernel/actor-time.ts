import type { AnyActorRef } from 'xstate';

/**
 * Milliseconds on the actor's own clock, for use in actions and guards: `actorTime(self)`.
 * It is 0 on a clock that cannot tell the time, such as XState's default.
 */
export function actorTime(self: Pick<AnyActorRef, 'system'>): number {
  const { clock } = self as { clock?: { now?: () => number } };
  return clock?.now?.() ?? 0;
}
