import { useEffect, useRef } from 'preact/hooks';
import type { AnyStateMachine, ContextFrom, EventFromLogic, EventObject } from 'xstate';

import { describeState, isActive } from '../../protocols/inspector/chart.js';
import type { ActorView } from '../../protocols/inspector/feed.js';
import type { Secret } from '../../protocols/kernel/secret.js';
import { actors, news, now } from '../state/daemon.js';
import { actorPath, complain, post } from '../state/requests.js';
import { useSelected, useStore } from '../state/store.js';

/** A value as the page has it: a secret is a string, masked on the way in and plain on the way out. */
export type Wire<Value> = Value extends Secret
  ? string
  : Value extends Uint8Array
    ? Value
    : { [Key in keyof Value]: Wire<Value[Key]> };

export interface LiveActor<Machine extends AnyStateMachine> {
  id: string;
  context: Wire<ContextFrom<Machine>>;
  /** The innermost active states, such as `link.open, player.paused`. */
  state: string;
  /** Whether a state is active, by its dotted path from the root. */
  isIn: (path: string) => boolean;
  /** A refusal is shown to the user. */
  send: (event: Wire<EventFromLogic<Machine>>) => void;
}

function toLive<Machine extends AnyStateMachine>(view: ActorView): LiveActor<Machine> | undefined {
  const { id, state, context } = view;
  if (state === null) return undefined;
  return {
    id,
    context: context as Wire<ContextFrom<Machine>>,
    state: describeState(state),
    isIn: (path) => isActive(state, path),
    send: (event) => void post(`${actorPath(id)}/events`, event).catch(complain),
  };
}

/** An actor by its id in the tree; undefined while it is absent or waits to be restarted. */
export function useActor<Machine extends AnyStateMachine>(
  id: string,
): LiveActor<Machine> | undefined {
  const view = useSelected(actors, (known) => known.get(id));
  return view && toLive(view);
}

/** The members of a family: the actors named `id:key`. */
export function useFamily<Machine extends AnyStateMachine>(id: string): LiveActor<Machine>[] {
  const members = [...useStore(actors).values()].filter((view) => view.id.startsWith(`${id}:`));
  return members.flatMap((view) => toLive<Machine>(view) ?? []);
}

/** Makes the function that puts events on a system's bus, for every actor that listens. */
export function senderTo<Event extends EventObject>(system: string): (event: Wire<Event>) => void {
  return (event) => void post(`api/systems/${system}/events`, event).catch(complain);
}

/** Calls back for each event of a type on a system's bus, from now on. */
export function useEvents<Event extends EventObject>(
  system: string,
  type: Event['type'],
  heard: (event: Wire<Event>, time: number) => void,
): void {
  const latest = useRef(heard);
  latest.current = heard;
  useEffect(
    () =>
      news.subscribe(({ moments }) => {
        for (const { trace, time } of moments) {
          const isWanted = trace?.system === system && trace.event.type === type;
          if (isWanted) latest.current(trace.event as Wire<Event>, time);
        }
      }),
    [system, type],
  );
}

/** The daemon's clock in milliseconds, as `actorTime` reads it, rounded down to a step. */
export function useNow(stepMs = 250): number {
  return useSelected(now, (time) => time - (time % stepMs));
}
