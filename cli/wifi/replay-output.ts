import { type Stats, statSync } from 'node:fs';

import type { FrameFate } from '../../actors/wifi/pipeline/replay/frame-fate.js';
import type { ReplayReport } from '../../actors/wifi/pipeline/replay/report.js';
import { BatchFile } from '../../io/wifi/batch-file.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import { PcapEncoder } from '../../protocols/wifi/capture/pcap-encoder.js';
import { LinkType } from '../../protocols/wifi/capture/radio-header.js';
import { print, warn } from '../terminal/output.js';
import { fateLine, reportText } from './report-text.js';

export interface OutputFlags {
  out?: string;
  json?: boolean;
  frames?: boolean;
}

/** Where a replay's packets, fates and report go. It gathers a batch, and writes it at `flush`. */
export class ReplayOutput {
  readonly encoder: PcapEncoder | undefined;
  readonly onFate: ((fate: FrameFate) => void) | undefined;
  readonly #packets = new PcapEncoder(LinkType.ethernet);
  readonly #file: BatchFile | undefined;
  #lines = '';

  constructor(private readonly flags: OutputFlags) {
    const { out, frames, json } = flags;
    if (out !== undefined) this.encoder = this.#packets;
    if (out !== undefined && out !== '-') this.#file = new BatchFile(out);
    const format = json ? JSON.stringify : fateLine;
    if (frames) this.onFate = (fate) => (this.#lines += `${format(fate)}\n`);
  }

  refuseToOverwrite(input: Stats): void {
    const { out } = this.flags;
    const existing = out && this.#file && statOf(out);
    if (existing && existing.isFile() && existing.ino === input.ino && existing.dev === input.dev) {
      throw new UsageError(`--out ${out} is the capture itself; choose another file`);
    }
  }

  async flush(): Promise<void> {
    if (this.#file) this.#file.write(this.#packets.take());
    else if (this.encoder) await print(Buffer.from(this.#packets.take()));
    const lines = this.#lines;
    this.#lines = '';
    if (lines) await this.#print(lines);
  }

  async finish(report: ReplayReport): Promise<void> {
    await this.flush();
    this.#file?.close();
    if (this.flags.json) await this.#print(`${JSON.stringify(report)}\n`);
    else if (!this.flags.frames) await this.#print(reportText(report));
    report.warnings.forEach(warn);
  }

  /** With `--out -` the packets have standard output to themselves. */
  async #print(text: string): Promise<void> {
    if (this.flags.out === '-') process.stderr.write(text);
    else await print(text);
  }
}

/** A path that cannot be looked at is reported when it is opened. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
