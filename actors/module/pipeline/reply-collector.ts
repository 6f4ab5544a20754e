import type { ModulePortEvent } from '../../../machines/module/events.js';
import type { Call } from '../../../protocols/module/calls.js';
import { type Probe, probeAnsweredBy } from '../../../protocols/module/identity-lines.js';
import { MAX_BODY_BYTES, MAX_REPLY_LINES } from '../../../protocols/module/limits.js';
import { PasswordMask } from '../../../protocols/module/password-mask.js';
import type { Frame } from '../../../protocols/module/reply-framer.js';
import { ERROR, OK, parseReport } from '../../../protocols/module/reports.js';

/** Turns frames into the port's events, and gathers the lines and data of each reply. */
export class ReplyCollector {
  readonly #mask = new PasswordMask();
  readonly #nextPacket = new Map<number, number>();
  #lines: string[] = [];
  #pieces: Uint8Array[] = [];
  #bytes = 0;
  #answers: Probe | undefined;

  /** Call as a command is sent. What was gathered before is no part of its reply. */
  begin(call: Call, line: string): void {
    this.#mask.note(call, line);
    this.#forgetReply();
  }

  take(frame: Frame): ModulePortEvent[] {
    if (frame.kind === 'overlong') return [{ type: 'module.lineTooLong' }];
    if (frame.kind === 'line') return this.#takeLine(frame.text);
    this.#bytes += frame.data.length;
    if (this.#bytes > MAX_BODY_BYTES) return [];
    this.#pieces.push(frame.data);
    return [{ type: 'module.data', data: frame.data, prefix: frame.prefix }];
  }

  #takeLine(said: string): ModulePortEvent[] {
    const report = parseReport(said);
    const text = report ? said : this.#mask.apply(said);
    const line = { type: 'module.line', text } as const;
    if (text === OK || text === ERROR) return [line, this.#result(text === OK)];
    if (this.#lines.push(text) > MAX_REPLY_LINES) this.#lines.shift();
    this.#answers ??= probeAnsweredBy(text);
    if (report?.type === 'module.socketOpened') this.#nextPacket.delete(report.socket);
    if (report?.type !== 'module.dataWaiting') return report ? [line, report] : [line];
    const index = this.#nextPacket.get(report.socket) ?? 0;
    this.#nextPacket.set(report.socket, index + 1);
    return [line, { ...report, index }];
  }

  #result(ok: boolean): ModulePortEvent {
    const outcome = {
      status: this.#bytes > MAX_BODY_BYTES ? 'too-long' : ok ? 'ok' : 'error',
      lines: this.#lines,
      ...(this.#pieces.length > 0 && { data: new Uint8Array(Buffer.concat(this.#pieces)) }),
    } as const;
    const answers = this.#answers;
    this.#answers = undefined;
    this.#forgetReply();
    return { type: 'module.result', outcome, ...(answers && { answers }) };
  }

  #forgetReply(): void {
    this.#lines = [];
    this.#pieces = [];
    this.#bytes = 0;
  }
}
