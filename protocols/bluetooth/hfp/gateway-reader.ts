import { LineSplitter } from '../../kernel/line-splitter.js';
import { type GatewayReport, parseGatewayLine } from './reports.js';

export const MAX_LINE_LENGTH = 1024;

export interface OverlongLine {
  type: 'hfp.overlongLine';
}

/** Turns the bytes of one link into reports, however they are cut into reads. */
export class GatewayReader {
  readonly #decoder = new TextDecoder();
  readonly #lines = new LineSplitter(MAX_LINE_LENGTH);
  #order: readonly string[] = [];

  read(bytes: Uint8Array): (GatewayReport | OverlongLine)[] {
    const lines = this.#lines.push(this.#decoder.decode(bytes, { stream: true }));
    return [...lines].flatMap((line) => this.#parse(line));
  }

  #parse(line: string): (GatewayReport | OverlongLine)[] {
    if (line.length > MAX_LINE_LENGTH) return [{ type: 'hfp.overlongLine' }];
    if (line.trim() === '') return [];
    const report = parseGatewayLine(line, this.#order);
    if (report.type === 'hfp.indicatorOrder') this.#order = report.order;
    return [report];
  }
}
