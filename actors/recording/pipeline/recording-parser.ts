import * as z from 'zod/mini';

import { fromTaggedJson, isRecord } from '../../../protocols/inspector/tagged-json.js';
import { Failure } from '../../../protocols/kernel/failure.js';
import { LineSplitter } from '../../../protocols/kernel/line-splitter.js';
import { sniffEncoding } from '../../../protocols/kernel/text-encoding.js';
import { type Entry, FORMAT, type Header, timeOf, VERSION } from './format.js';

const MAX_LINE_MIB = 8;
/** Three years of uptime. */
const MAX_TIME_MS = 1e11;
/** Enough of a file to tell a recording by, even if a tool has sorted the header's keys. */
export const SIGNATURE_BYTES = 16 * 1024;

const time = z.number().check(z.gte(0), z.lte(MAX_TIME_MS));
const event = z.looseObject({ type: z.string() });
const name = z.string();

const stateValue: z.ZodMiniType = z.lazy(() => z.union([name, z.record(name, stateValue)]));

const headerSchema = z.object({
  release: name,
  revision: z._default(z.int().check(z.gte(0)), 0),
  date: name,
  origin: z.enum(['daemon', 'bus-log']),
  masked: z.boolean(),
  config: z.record(name, z.unknown()),
  machines: z.record(name, name),
  ports: z.record(name, z.array(name)),
});

const checkpointSchema = z.looseObject({
  time,
  subsystems: z.array(name),
  retained: z.array(event),
  authors: z.optional(z.array(z.nullable(name))),
  actors: z.array(
    z.looseObject({
      definition: name,
      key: z.optional(z.union([name, z.number()])),
      snapshot: z.optional(z.looseObject({ status: z.literal('active'), value: stateValue })),
      down: z.optional(z.literal(true)),
      timers: z.array(z.object({ id: z.optional(name), event, due: z.number() })),
      held: z.array(z.looseObject({ event, time })),
    }),
  ),
});

const inputSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('event'), event, source: z.optional(name), target: z.optional(name) }),
  z.object({ kind: z.literal('timer'), actor: name, eventType: name }),
  z.object({ kind: z.literal('crash'), actor: name }),
]);

const SIGNATURE = new RegExp(`"format"\\s*:\\s*"${FORMAT}"`);
/** Empty, or a comment or code fence that it has picked up on its way through a bug report. */
const NO_DATA = /^\s*(?:$|#|\/\/|```)/;

const textOf = (start: Uint8Array): string =>
  new TextDecoder(sniffEncoding(start)).decode(start.subarray(0, SIGNATURE_BYTES));

/** Whether to read it as one, if only to say what is wrong with it. */
export function looksLikeRecording(start: Uint8Array): boolean {
  return SIGNATURE.test(textOf(start));
}

/** Not somebody's notes that quote one. */
export function isRecording(start: Uint8Array): boolean {
  return looksLikeRecording(start) && textOf(start).trimStart().startsWith('{');
}

function parseLine(line: string): Record<string, unknown> | undefined {
  try {
    const value = fromTaggedJson(JSON.parse(line));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function toEntry(fields: Record<string, unknown>): Entry | undefined {
  if ('checkpoint' in fields) {
    const { data: checkpoint } = checkpointSchema.safeParse(fields.checkpoint);
    return checkpoint && ({ checkpoint } as Entry);
  }
  const [{ data: at }, { data: input }] = [
    time.safeParse(fields.time),
    inputSchema.safeParse(fields),
  ];
  return at !== undefined && input ? { time: at, input } : undefined;
}

/** Reads a recording in chunks, however an editor saved it, and as far as it is whole. */
export class RecordingParser {
  header: Header | undefined;

  #decoder: InstanceType<typeof TextDecoder> | undefined;
  readonly #lines = new LineSplitter(MAX_LINE_MIB * 2 ** 20, {
    shorten: () => {
      throw new Failure(
        `In ${this.name}, line ${this.#lineNumber + 1} is over ${MAX_LINE_MIB} MiB; the file is damaged`,
      );
    },
  });
  #lineNumber = 0;
  /** Of the last good entry; undefined before the first checkpoint. */
  #time: number | undefined;
  #damaged: { first: number; count: number; isTail: boolean } | undefined;
  #secondHeaderAt: number | undefined;

  constructor(
    private readonly name: string,
    private readonly warn: (message: string) => void,
  ) {}

  push(chunk: Uint8Array): Entry[] {
    this.#decoder ??= new TextDecoder(sniffEncoding(chunk));
    // Power loss can leave a stretch of zeros where the last writes should be.
    const text = this.#decoder.decode(chunk, { stream: true }).replaceAll('\0', '');
    return Array.from(this.#lines.push(text), (line) => this.#read(line) ?? []).flat();
  }

  end(): Entry[] {
    const last = this.#read(this.#lines.take());
    if (this.#time === undefined) {
      throw new Failure(
        `In ${this.name}, the checkpoint after the header is cut short or damaged, so nothing can be replayed`,
      );
    }
    const { first, count, isTail } = this.#damaged ?? {};
    if (isTail) this.warn(`${this.name} is cut short at line ${first}; it was read up to there`);
    else if (count)
      this.warn(
        `In ${this.name}, damaged lines were left out: ${count}, the first at line ${first}`,
      );
    if (this.#secondHeaderAt) {
      this.warn(
        `In ${this.name}, another recording begins at line ${this.#secondHeaderAt}; only the first was read`,
      );
    }
    return last ? [last] : [];
  }

  #read(line: string): Entry | undefined {
    this.#lineNumber++;
    if (NO_DATA.test(line) || this.#secondHeaderAt) return undefined;
    const fields = parseLine(line);
    if (!this.header) return void (this.header = this.#readHeader(fields));
    if (fields?.format === FORMAT) return void (this.#secondHeaderAt = this.#lineNumber);

    const entry = fields && toEntry(fields);
    const isInOrder =
      entry && (this.#time === undefined ? 'checkpoint' in entry : timeOf(entry) >= this.#time);
    if (!isInOrder) {
      this.#damaged ??= { first: this.#lineNumber, count: 0, isTail: true };
      this.#damaged.count++;
      return undefined;
    }
    if (this.#damaged) this.#damaged.isTail = false;
    this.#time = timeOf(entry);
    return entry;
  }

  #readHeader(fields: Record<string, unknown> | undefined): Header {
    if (typeof fields?.version === 'number' && fields.version > VERSION) {
      throw new Failure(
        `${this.name} is in recording format ${fields.version}, and this release reads up to ${VERSION}; update dashbridge`,
      );
    }
    const { data } = headerSchema.safeParse(fields);
    if (data) return data;
    throw new Failure(
      `In ${this.name}, line ${this.#lineNumber} is no whole header; a recording has one JSON object on each line`,
    );
  }
}
