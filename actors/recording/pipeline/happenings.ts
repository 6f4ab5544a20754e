import { Observable } from 'rxjs';
import type { AnyMachineSnapshot, EventObject } from 'xstate';

import type { Notice, NoticeLevel } from '../../../machines/kernel/events.js';
import { describeMove, type StateValue } from '../../../protocols/inspector/chart.js';
import type { Inspectable } from '../../inspector/pipeline/inspected-systems.js';

export interface Transition {
  kind: 'transition';
  time: number;
  actor: string;
  /** The innermost states that it left and entered. `from` is empty for an actor that starts. */
  from: string;
  to: string;
  /** The type of the event that caused it. */
  event: string;
}

export interface PortCommand {
  kind: 'command';
  time: number;
  actor: string | undefined;
  port: string;
  command: EventObject;
}

export type Happening =
  | Transition
  | PortCommand
  | {
      kind: 'notice';
      time: number;
      actor: string | undefined;
      level: NoticeLevel;
      message: string;
    };

/** What a system does from now on, live or in a replay: its transitions, commands and notices. */
export function happeningsOf(system: Inspectable): Observable<Happening> {
  return new Observable((subscriber) => {
    const valueOf = (snapshot: unknown) =>
      (snapshot as AnyMachineSnapshot | undefined)?.value as StateValue | undefined;
    const values = new Map(system.actors().map(({ id, ref }) => [id, valueOf(ref?.getSnapshot())]));
    let time = system.clock.now();

    subscriber.add(system.inputs.subscribe((input) => (time = input.time)));
    subscriber.add(
      system.changes.subscribe((change) => {
        const { id: actor } = change;
        if (change.kind !== 'stepped') return void values.delete(actor);
        const [before, after] = [values.get(actor), valueOf(change.snapshot)];
        values.set(actor, after);
        const move = before === after ? undefined : describeMove(before ?? {}, after ?? {});
        const event = change.event?.type ?? 'xstate.init';
        if (move) subscriber.next({ kind: 'transition', time: change.time, actor, ...move, event });
      }),
    );
    subscriber.add(
      system.bus.traffic.subscribe(({ event, source: actor }) => {
        for (const port of system.portsFor(event.type)) {
          subscriber.next({ kind: 'command', time, actor, port, command: event });
        }
        if (event.type !== 'system.notice') return;
        const { level, message } = event as Notice;
        subscriber.next({ kind: 'notice', time, actor, level, message });
      }),
    );
  });
}
