import { MAX_QUEUED_COMMANDS } from '../../../machines/module/link.js';
import type { ModuleStatus, Outcome } from '../../../machines/module/events.js';
import { Failure } from '../../../protocols/kernel/failure.js';
import { type Call, callTitle, needsDataPath } from '../../../protocols/module/calls.js';
import { describeReason } from '../../../protocols/module/disconnect-reasons.js';
import { parseHttpStatus } from '../../../protocols/module/http-exchange.js';
import { MAX_BODY_BYTES } from '../../../protocols/module/limits.js';
import { lastReport } from '../../../protocols/module/reports.js';

/** A call that the module refused, or that did not reach it. */
export class ModuleError extends Failure {
  override name = 'ModuleError';
  readonly status: ModuleStatus;
  /** What the module said. */
  readonly lines: readonly string[];
  /** For a failed connection: 256 to 260, or an 802.11 reason code. */
  readonly reason: number | undefined;

  constructor(call: Call, outcome: Outcome) {
    const reason =
      call.name === 'STASTART'
        ? lastReport(outcome.lines, 'module.disconnected')?.reason
        : undefined;
    const cause =
      outcome.cause ?? (reason === undefined ? explain(call, outcome) : describeReason(reason));
    super(`${callTitle(call)} failed: ${cause}`);
    this.status = outcome.status;
    this.lines = outcome.lines;
    this.reason = reason;
  }
}

function explain(call: Call, { status, lines }: Outcome): string {
  switch (status) {
    case 'unsupported':
      return 'unsupported on a serial port, because no wire format is documented for it';
    case 'timeout':
      return 'the module did not answer in time; check its power, wiring and baud rate';
    case 'queue-full':
      return `${MAX_QUEUED_COMMANDS} commands are waiting already; await some of them first`;
    case 'too-long':
      return `the reply is over ${MAX_BODY_BYTES} bytes`;
    default:
      return explainRefusal(call, lines);
  }
}

function explainRefusal(call: Call, lines: readonly string[]): string {
  const httpStatus = parseHttpStatus(lines);
  if (httpStatus !== undefined) return `the server answered with status ${httpStatus}`;
  if (lastReport(lines, 'module.sendTimedOut')) return 'the module waited in vain for the data';
  if (lastReport(lines, 'module.socketLimitReached'))
    return 'the module has no socket left; close one';
  const refusal = 'the module answered CMDRSP:ERROR';
  if (call.name === 'UNKNOWN') return `${refusal}; check the name and the parameters`;
  if (call.name === 'CLOSECSA') return `${refusal}; send it before the station starts`;
  return needsDataPath(call)
    ? `${refusal}; check the peer, and that AT+DATACTL=1 came first`
    : refusal;
}
