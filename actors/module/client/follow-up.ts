import type { ModuleEvent, ModuleEventOf } from '../../../machines/module/events.js';
import type { AtCommand } from '../../../protocols/module/calls.js';
import { settlesWithin } from '../../kernel/clock.js';
import { ModuleError } from './module-error.js';
import type { Requester } from './requester.js';

interface FollowUp<Type extends ModuleEvent['type'], Answer> {
  types: Type[];
  /** Sees each such event once the command has left the queue, until it returns the answer. */
  read: (event: ModuleEventOf<Type>) => Answer | undefined;
  withinMs: number;
}

/** Sends a command whose real answer is in events, before its `CMDRSP:OK` or after it. */
export async function followUp<Type extends ModuleEvent['type'], Answer>(
  link: Requester,
  call: AtCommand,
  { types, read, withinMs }: FollowUp<Type, Answer>,
): Promise<Answer> {
  let isSent = false;
  const subscription = link.stream('module.transmit').subscribe((event) => {
    isSent ||= event.call === call;
  });
  const answer = new Promise<Answer>((resolve) => {
    const reports = link.stream(...types).subscribe((event) => {
      const found = isSent ? read(event) : undefined;
      if (found !== undefined) resolve(found);
    });
    subscription.add(reports);
  });
  try {
    const outcome = await link.call(call);
    if (await settlesWithin(link.bridge.clock, withinMs, answer)) return await answer;
    const cause = 'the module confirmed it, but never reported on it';
    throw new ModuleError(call, { ...outcome, status: 'timeout', cause });
  } finally {
    subscription.unsubscribe();
  }
}
