import { LogParser } from '../../../protocols/ibus/log/log-parser.js';
import type { Config } from '../../config.js';
import { BusLogConverter, busLogHeader } from './bus-log.js';
import { EchoMarker } from './echoes.js';
import type { Entry, Header } from './format.js';
import { looksLikeRecording, RecordingParser } from './recording-parser.js';

/** A pipe's first read may be too short to tell by. */
const LEAST_START_BYTES = 256;

interface Source {
  /** Known by the time of the first entry. */
  readonly header: Header | undefined;
  push(chunk: Uint8Array): Entry[];
  end(): Entry[];
}

/** Reads a recording or a bus log in chunks, and tells which it is by its content. */
export class ReplayReader implements Source {
  #start = new Uint8Array(0);
  #source: Source | undefined;

  /** `config` is for a bus log, which has none of its own. */
  constructor(
    private readonly name: string,
    private readonly config: Config,
    private readonly warn: (message: string) => void,
  ) {}

  get header(): Header | undefined {
    return this.#source?.header;
  }

  push(chunk: Uint8Array): Entry[] {
    if (this.#source) return this.#source.push(chunk);
    this.#start = Buffer.concat([this.#start, chunk]);
    return this.#start.length >= LEAST_START_BYTES ? this.#begin() : [];
  }

  end(): Entry[] {
    const first = this.#source ? [] : this.#begin();
    return first.concat(this.#source?.end() ?? []);
  }

  #begin(): Entry[] {
    this.#source = looksLikeRecording(this.#start) ? this.#recording() : this.#busLog();
    return this.#source.push(this.#start);
  }

  #recording(): Source {
    const [parser, marker] = [new RecordingParser(this.name, this.warn), new EchoMarker()];
    return {
      get header() {
        return parser.header;
      },
      push: (chunk) => marker.push(parser.push(chunk)),
      end: () => marker.push(parser.end()).concat(marker.end()),
    };
  }

  #busLog(): Source {
    const [parser, converter] = [new LogParser({ name: this.name }), new BusLogConverter()];
    return {
      header: busLogHeader(this.config),
      push: (chunk) => converter.convert(parser.push(chunk)),
      end: () => converter.convert(parser.end()),
    };
  }
}
