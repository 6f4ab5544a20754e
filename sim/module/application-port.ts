import { Subject } from 'rxjs';

import type { Port } from '../../machines/kernel/port.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { MAX_CUSTOM_BYTES } from '../../protocols/module/limits.js';
import { type Answer, type Chip, done, type Order } from './events.js';

/** The user's own code on the controller: it answers a custom message, or throws to refuse it. */
export type CustomHandler = (data: Uint8Array) => Uint8Array;

export function applicationPort(
  handler: () => CustomHandler | undefined,
): Port<Chip<'done'>, Order<'sendCustom'>> {
  const events = new Subject<Chip<'done'>>();

  function answer(data: Uint8Array): Answer {
    if (data.length > MAX_CUSTOM_BYTES)
      return { refusal: `a custom message has ${MAX_CUSTOM_BYTES} bytes at most` };
    try {
      const value = handler()?.(data);
      return value ? { value } : { refusal: 'the controller has no handler for custom messages' };
    } catch (error) {
      return { refusal: `the controller's handler failed: ${messageOf(error)}` };
    }
  }

  return {
    events,
    commands: { 'chip.sendCustom': ({ call }) => events.next(done(answer(call.data))) },
    close: () => events.complete(),
  };
}
