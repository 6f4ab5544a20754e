import { type FileHandle, open, rename } from 'node:fs/promises';

import type { Subscription } from 'rxjs';

import { type Recordable, weightOf } from '../../actors/recording/client/flight-recorder.js';
import {
  type Entry,
  entryLine,
  type Header,
  headerLine,
} from '../../actors/recording/pipeline/format.js';
import type { Clock } from '../../actors/kernel/clock.js';
import { SoftwareTimer } from '../../actors/kernel/software-timer.js';
import { codeOf, Failure, UsageError } from '../../protocols/kernel/failure.js';
import { fileFailure } from '../kernel/file-failure.js';
import { occupantOf } from './save-recording.js';

/** A power cut loses about this much. */
const WRITE_EVERY_MS = 1_000;
/** If the disk stalls for longer than this many inputs, they are dropped for a new checkpoint. */
export const MAX_UNWRITTEN_INPUTS = 20_000;

export interface RecordingFileOptions {
  path: string;
  maxBytes: number;
  header: Header;
  clock: Clock;
  /** Told once, after which nothing more is recorded. */
  failed: (failure: Failure) => void;
}

/** Writes a system's every input to a file. A full or earlier file is kept as `FILE.1`. */
export class RecordingFile {
  readonly counters = { droppedInputs: 0 };
  readonly #timer: SoftwareTimer;
  readonly #subscription: Subscription;
  #unwritten: Entry[];
  #weight = 0;
  #bytes = 0;
  #writing: Promise<void> | undefined;

  /** Fails at once if the path cannot be written. Then it has touched nothing. */
  static async open(system: Recordable, options: RecordingFileOptions): Promise<RecordingFile> {
    const { path } = options;
    try {
      return new RecordingFile(system, options, await beginFile(path));
    } catch (error) {
      throw new UsageError(
        (error instanceof Failure ? error : fileFailure('record to', path, error)).message,
      );
    }
  }

  private constructor(
    private readonly system: Recordable,
    private readonly options: RecordingFileOptions,
    private file: FileHandle,
  ) {
    this.#timer = new SoftwareTimer(options.clock, { periodMs: WRITE_EVERY_MS }, () =>
      this.#flush(),
    );
    this.#unwritten = [{ checkpoint: system.checkpoint() }];
    this.#subscription = system.inputs.subscribe((input) => {
      if (this.#weight >= MAX_UNWRITTEN_INPUTS) this.#skipToCheckpoint();
      this.#unwritten.push(input);
      this.#weight += weightOf(input);
      this.#timer.start();
    });
    this.#flush();
  }

  async close(): Promise<void> {
    await this.#writing;
    if (!this.#subscription.closed) this.#flush();
    this.#stop();
    await this.#writing;
    await this.file.close();
  }

  #skipToCheckpoint(): void {
    this.counters.droppedInputs += this.#unwritten.length;
    this.#unwritten = [{ checkpoint: this.system.checkpoint() }];
    this.#weight = 0;
  }

  #flush(): void {
    if (this.#writing) return this.#timer.start();
    this.#writing = this.#write()
      .catch((error: unknown) => {
        this.#stop();
        this.options.failed(fileFailure('record to', this.options.path, error));
      })
      .finally(() => (this.#writing = undefined));
  }

  async #write(): Promise<void> {
    const header = this.#bytes === 0 ? headerLine(this.options.header) : '';
    const text = Buffer.from(header + this.#unwritten.splice(0).map(entryLine).join(''));
    this.#weight = 0;
    this.#bytes += text.length;
    const isFull = header === '' && this.#bytes >= this.options.maxBytes;
    // Taken now, so that the next file begins exactly where this one ends.
    if (isFull) this.#unwritten.push({ checkpoint: this.system.checkpoint() });
    await this.file.appendFile(text);
    // A pipe or a device cannot be synchronised, and need not be.
    await this.file.datasync().catch((error: unknown) => {
      if (codeOf(error) !== 'EINVAL') throw error;
    });
    if (!isFull) return;
    await this.file.close();
    this.file = await beginFile(this.options.path);
    this.#bytes = 0;
    await this.#write();
  }

  #stop(): void {
    this.#subscription.unsubscribe();
    this.#timer.stop();
  }
}

async function beginFile(path: string): Promise<FileHandle> {
  const occupant = await occupantOf(path);
  if (occupant === 'other')
    throw new Failure(`Cannot record to ${path}: it exists and is no recording; name another file`);
  if (occupant === 'recording' || occupant === 'zeros') await rename(path, `${path}.1`);
  return open(path, 'w', 0o600);
}
