import type { LogEntry } from '../../protocols/ibus/log/entry.js';
import type { LogParser } from '../../protocols/ibus/log/log-parser.js';
import { decodeMessage, type IbusMessageType } from '../../protocols/ibus/message.js';

/** The counts behind `ibus decode --summary`. */
export class LogSummary {
  readonly #counts = new Map<IbusMessageType, number>();
  #frames = 0;

  add(entries: readonly LogEntry[]): void {
    this.#frames += entries.length;
    for (const { frame } of entries) {
      const { type } = decodeMessage(frame);
      this.#counts.set(type, (this.#counts.get(type) ?? 0) + 1);
    }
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
    return this.#frames - (this.#counts.get('unknown') ?? 0);
  }

  #commonestFirst(): [IbusMessageType, number][] {
    return [...this.#counts].sort(([, first], [, second]) => second - first);
  }
}
