import { type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';

import type { FrameFate } from '../../actors/wifi/pipeline/replay/frame-fate.js';
import type { ReplayReport } from '../../actors/wifi/pipeline/replay/report.js';
import { BatchFile } from '../../io/wifi/batch-file.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import { CaptureAnnotator } from '../../protocols/wifi/capture/capture-annotator.js';
import { PcapEncoder } from '../../protocols/wifi/capture/pcap-encoder.js';
import { LinkType } from '../../protocols/wifi/capture/radio-header.js';
import { print, warn } from '../terminal/output.js';
import { fateLine, fateText, reportText } from './report-text.js';

export interface OutputFlags {
  out?: string;
  annotate?: string;
  json?: boolean;
  frames?: boolean;
}

/** A capture that is being written. Without a file it goes to standard output. */
interface Destination {
  flag: string;
  path: string;
  file: BatchFile | undefined;
  source: { take(): Buffer };
}

/** Where a replay's packets, fates and report go. It gathers a batch, and writes it at `flush`. */
export class ReplayOutput {
  readonly encoder: PcapEncoder | undefined;
  readonly onUnit: ((unit: Buffer) => void) | undefined;
  readonly onFate: ((fate: FrameFate) => void) | undefined;
  readonly #destinations: Destination[] = [];
  #lines = '';

  constructor(private readonly flags: OutputFlags) {
    const { out, annotate, frames, json } = flags;
    if (out !== undefined)
      this.encoder = this.#add('--out', out, new PcapEncoder(LinkType.ethernet));
    const annotator =
      annotate === undefined
        ? undefined
        : this.#add('--annotate', annotate, new CaptureAnnotator());
    this.onUnit = annotator && ((unit) => annotator.add(unit));
    if (!frames && !annotator) return;
    const format = json ? JSON.stringify : fateLine;
    this.onFate = (fate) => {
      annotator?.comment(fate.frame, fateText(fate));
      if (frames) this.#lines += `${format(fate)}\n`;
    };
  }

  refuseToOverwrite(input: Stats): void {
    for (const { flag, path, file } of this.#destinations) {
      if (file && isSameFile(statOf(path), input)) {
        throw new UsageError(`${flag} ${path} is the capture itself; choose another file`);
      }
    }
  }

  async flush(): Promise<void> {
    for (const { file, source } of this.#destinations) {
      if (file) file.write(source.take());
      else await print(Buffer.from(source.take()));
    }
    const lines = this.#lines;
    this.#lines = '';
    if (lines) await this.#print(lines);
  }

  async finish(report: ReplayReport): Promise<void> {
    await this.flush();
    for (const { file } of this.#destinations) file?.close();
    if (this.flags.json) await this.#print(`${JSON.stringify(report)}\n`);
    else if (!this.flags.frames) await this.#print(reportText(report));
    report.warnings.forEach(warn);
  }

  #add<Source extends Destination['source']>(flag: string, path: string, source: Source): Source {
    for (const other of this.#destinations) {
      const isSamePath =
        resolve(other.path) === resolve(path) && statOf(path)?.isCharacterDevice() !== true;
      if (isSamePath || isSameFile(statOf(other.path), statOf(path))) {
        throw new UsageError(`${other.flag} and ${flag} both name ${path}; give each its own file`);
      }
    }
    this.#destinations.push({
      flag,
      path,
      source,
      file: path === '-' ? undefined : new BatchFile(path),
    });
    return source;
  }

  /** A capture on standard output has it to itself. */
  async #print(text: string): Promise<void> {
    if (this.#destinations.some(({ file }) => !file)) process.stderr.write(text);
    else await print(text);
  }
}

function isSameFile(one: Stats | undefined, other: Stats | undefined): boolean {
  return one?.isFile() === true && one.ino === other?.ino && one.dev === other.dev;
}

/** A path that cannot be looked at is reported when it is opened. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
