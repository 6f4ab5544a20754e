import type { LogEntry } from '../../protocols/ibus/log/entry.js';
import type { LogParser } from '../../protocols/ibus/log/log-parser.js';
import { decodeMessage, type IbusMessageType } from '../../protocols/ibus/message.js';
import { cachedByFrame } from './frame-cache.js';

/** The counts behind `ibus decode --summary`. */
export class LogSummary {
  readonly #counts = new Map<IbusMessageType, { count: number }>();
  readonly #tallyOf = cachedByFrame((frame) => {
    const { type } = decodeMessage(frame);
    const tally = this.#counts.get(type) ?? { count: 0 };
    this.#counts.set(type, tally);
    return tally;
  });
  #frames = 0;

  add(entries: readonly LogEntry[]): void {
    this.#frames += entries.length;
    for (const { frame } of entries) this.#tallyOf(frame).count++;
  }

  json({ format, skippedBytes }: LogParser): string {
    const types = Object.fromEntries(this.#commonestFirst());
    return `${JSON.stringify({ format, frames: this.#frames, typed: this.#typed(), skippedBytes, types })}\n`;
  }

  table({ format, skippedBytes }: LogParser): string {
    const share = Math.floor((this.#typed() / this.#frames) * 1000) / 10;
    const width = String(this.#frames).length + 2;
    const lines = [
      `format: ${String(format)}`,
      `frames: ${this.#frames}`,
      `typed: ${this.#typed()} (${share}%)`,
      `skipped bytes: ${skippedBytes}`,
      '',
      ...this.#commonestFirst().map(([type, count]) => `${String(count).padStart(width)}  ${type}`),
    ];
    return `${lines.join('\n')}\n`;
  }

  #typed(): number {
    return this.#frames - (this.#counts.get('unknown')?.count ?? 0);
  }

  #commonestFirst(): [IbusMessageType, number][] {
    return [...this.#counts]
      .map(([type, { count }]): [IbusMessageType, number] => [type, count])
      .sort(([, first], [, second]) => second - first);
  }
}
