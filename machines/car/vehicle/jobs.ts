import { assertEvent, type EventObject } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { DiagnosticJob } from '../../../protocols/ibus/messages/diagnostics.js';
import { type Received, type Send, sendMessage, type SendOptions } from '../../ibus/events.js';

/** A module answers within 100 ms. The rest is for the wait in our own queue. */
export const REPLY_WITHIN_MS = 500;

export type Reply = Received<'diagnosticReply'>;

/** The transceiver checks each of these against the allow-list. */
export function sendJob(
  dst: number,
  job: DiagnosticJob,
  data: readonly number[] = [],
  options: SendOptions = {},
): Send {
  return sendMessage({ type: 'diagnosticRequest', src: Address.DIA, dst, job, data }, options);
}

function replyFrom(module: number, event: EventObject): Reply | undefined {
  assertEvent(event, 'ibus.diagnosticReply');
  const reply = event as Reply;
  return reply.src === module ? reply : undefined;
}

/** The data of a reply, if it is that module accepting a job. */
export function acceptedBy(module: number, event: EventObject): Reply['data'] | undefined {
  const reply = replyFrom(module, event);
  return reply?.result === 'accepted' ? reply.data : undefined;
}

export function isRefusalBy(module: number, event: EventObject): boolean {
  const reply = replyFrom(module, event);
  return reply !== undefined && reply.result !== 'accepted';
}
