import { type Send, sendMessage } from '../../../machines/ibus/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessageOf } from '../../../protocols/ibus/message.js';

type Result = IbusMessageOf<'diagnosticReply'>['result'];

export function reply(src: number, result: Result, data: readonly number[] = []): Send {
  return sendMessage({ type: 'diagnosticReply', src, dst: Address.DIA, result, data });
}

/** Part number, hardware, coding, diagnostic and bus index, week, year, maker and software. */
export function identityReply(src: number, diagnosticIndex: number): Send {
  const partNumber = [0x06, 0x90, 0x00, 0x01];
  return reply(src, 'accepted', [...partNumber, 1, 0x17, diagnosticIndex, 0x11, 0x20, 2, 9, 0x41]);
}
