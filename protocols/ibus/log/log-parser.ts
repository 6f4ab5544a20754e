import { Failure } from '../../kernel/failure.js';
import { NO_BYTES } from '../framer.js';
import type { LogEntry, LogSource } from './entry.js';
import { type DateOrder, LogClock } from './log-clock.js';
import { detectFormat, LOG_FORMATS, type LogFormat, openLog } from './log-format.js';

/** A file with no frame this far in is refused without reading the rest. */
const FIRST_FRAME_WITHIN_MIB = 8;
const MAX_START_BYTES = FIRST_FRAME_WITHIN_MIB * 2 ** 20;
/** Up to here the format is sought at every chunk, so that a live pipe shows frames at once. */
const EAGER_BYTES = 4096;

/** This much of a log without checksums is enough to be sure of it. */
const UNCHECKED_BYTES = 256 * 1024;

export interface LogOptions {
  /** What to call the log in an error. */
  name?: string;
  /** For dates that read both ways. */
  dateOrder?: DateOrder;
}

/** Reads a bus log of any format, found by its content, in chunks and with flat memory. */
export class LogParser {
  #format: LogFormat | undefined;
  #source: LogSource | undefined;
  readonly #name: string;
  readonly #clock: LogClock;
  #start: Uint8Array[] = [];
  #startBytes = 0;
  #examinedBytes = 0;

  constructor({ name = 'the log', dateOrder }: LogOptions = {}) {
    this.#name = name;
    this.#clock = new LogClock(dateOrder);
  }

  /** Known from the first entries on. */
  get format(): LogFormat | undefined {
    return this.#format;
  }

  /** Bus bytes that were in no frame. In a text log, only what is written as bytes counts. */
  get skippedBytes(): number {
    return this.#source?.skippedBytes ?? 0;
  }

  get messagesWithoutChecksum(): number {
    return this.#source?.messagesWithoutChecksum ?? 0;
  }

  /** Set if a date read both ways, and nothing before it had told which. */
  get guessedDate(): LogClock['guess'] {
    return this.#clock.guess;
  }

  /** Entries may be views of the chunk, so do not write to it afterwards. */
  push(chunk: Uint8Array): LogEntry[] {
    if (this.#source) return this.#source.push(chunk);
    this.#start.push(chunk);
    this.#startBytes += chunk.length;
    const full = this.#startBytes >= MAX_START_BYTES;
    const due = this.#startBytes <= EAGER_BYTES || this.#startBytes >= this.#examinedBytes * 2;
    return full || due ? this.#begin(full) : [];
  }

  /** Throws a `Failure` that names the formats, if the log held no frame. */
  end(): LogEntry[] {
    const first = this.#source ? [] : this.#begin(true);
    return first.concat(this.#source?.end() ?? []);
  }

  #begin(lastChance: boolean): LogEntry[] {
    const start = concatenate(this.#start, this.#startBytes);
    this.#start = [start];
    this.#examinedBytes = start.length;
    const format = detectFormat(start, lastChance);
    if (format === undefined || format === 'noChecksums') {
      const lacksChecksums = format === 'noChecksums';
      const isSure = lastChance || (lacksChecksums && start.length >= UNCHECKED_BYTES);
      if (isSure) throw this.#noFrames(lacksChecksums);
      return [];
    }
    this.#format = format;
    this.#start = [];
    this.#source = openLog(format, start, this.#clock);
    return this.#source.push(start);
  }

  #noFrames(lacksChecksums: boolean): Failure {
    const part =
      this.#startBytes < MAX_START_BYTES ? '' : `the first ${FIRST_FRAME_WITHIN_MIB} MiB of `;
    let cause = lacksChecksums ? ': its checksums are missing' : '';
    if (this.#startBytes === 0) cause = ': it is empty';
    return new Failure(
      `Found no frames in ${part}${this.#name}${cause}; the formats that are read have whole I-Bus frames ` +
        `with their checksums: ${Object.values(LOG_FORMATS).join(', ')}`,
    );
  }
}

function concatenate(chunks: Uint8Array[], size: number): Uint8Array {
  if (chunks.length < 2) return chunks[0] ?? NO_BYTES;
  const joined = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}
