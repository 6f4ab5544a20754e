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

/** The data of the event, if it is that module accepting a job. */
export function acceptedBy(module: number, event: { type: string }): Reply['data'] | undefined {
  const reply = event.type === 'ibus.diagnosticReply' ? (event as Reply) : undefined;
  return reply?.src === module && reply.result === 'accepted' ? reply.data : undefined;
}

export function isRefusalBy(module: number, event: { type: string }): boolean {
  const reply = event.type === 'ibus.diagnosticReply' ? (event as Reply) : undefined;
  return reply?.src === module && reply.result !== 'accepted';
}
