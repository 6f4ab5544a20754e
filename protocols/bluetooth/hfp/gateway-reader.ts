import { type GatewayReport, parseGatewayLine } from './reports.js';

export const MAX_LINE_LENGTH = 1024;

export interface OverlongLine {
  type: 'hfp.overlongLine';
}

/** Turns the bytes of one link into reports, however they are cut into reads. */
export class GatewayReader {
  readonly #decoder = new TextDecoder();
  #unfinished = '';
  #order: readonly string[] = [];

  read(bytes: Uint8Array): (GatewayReport | OverlongLine)[] {
    const text = this.#unfinished + this.#decoder.decode(bytes, { stream: true });
    const lines = text.split(/[\r\n]/);
    // One character too many is enough to remember that the line is overlong.
    this.#unfinished = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH + 1);
    return lines.flatMap((line) => this.#parse(line));
  }

  #parse(line: string): (GatewayReport | OverlongLine)[] {
    if (line.length > MAX_LINE_LENGTH) return [{ type: 'hfp.overlongLine' }];
    if (line.trim() === '') return [];
    const report = parseGatewayLine(line, this.#order);
    if (report.type === 'hfp.indicatorOrder') this.#order = report.order;
    return [report];
  }
}
