import { stat } from 'node:fs/promises';
import { basename } from 'node:path';

import { type Command, Option } from 'commander';

import type { Config } from '../../actors/config.js';
import {
  type Entry,
  entryLine,
  type Header,
  headerLine,
  type Recording,
} from '../../actors/recording/pipeline/format.js';
import { ReplayReader } from '../../actors/recording/pipeline/replay-reader.js';
import { logName } from '../../io/ibus/log-reader.js';
import { readForReplay } from '../../io/recording/replay-input.js';
import { occupantOf, saveRecording } from '../../io/recording/save-recording.js';
import { fileFailure } from '../../io/kernel/file-failure.js';
import { DEFAULT_LISTEN, parseAddress } from '../../protocols/inspector/listen-address.js';
import { Failure, UsageError } from '../../protocols/kernel/failure.js';
import { loadConfig } from '../daemon/load-config.js';
import { printReplay, type PrintFlags } from '../recording/print-replay.js';
import { interrupted } from '../terminal/exit.js';
import { print, warn } from '../terminal/output.js';

/** Scrubbing needs it all in memory. Everything else streams. */
export const MAX_HELD_ENTRIES = 1_000_000;

interface Flags extends PrintFlags {
  listen?: string;
  mask?: true;
  out?: string;
  config?: string;
}

export function define(command: Command): void {
  command
    .argument('<file>', 'a recording, or any log that "ibus decode" reads; - for standard input')
    .option('--actor <id...>', 'print only what these actors or families do')
    .option('--all', 'also print the transitions of the two actors that time the wire')
    .option('--sent', 'print only what the bridge would send')
    .option('--json', 'one JSON object a line')
    .addOption(
      new Option(
        '--listen [host:port]',
        'scrub through it in the inspector, in place of printing',
      ).preset(DEFAULT_LISTEN),
    )
    .option('--mask', 'take out VIN, positions, phone numbers and names first')
    .option('--out <file>', 'save it as a recording, in place of printing; - for standard output')
    .option('--config <file>', 'the settings for a bus log, and the token for --listen')
    .action(replay);
}

async function replay(file: string, flags: Flags): Promise<void> {
  const listen = flags.listen === 'off' ? undefined : flags.listen;
  if (listen !== undefined) parseAddress(listen);
  const config = await loadConfig(flags.config);
  const out = flags.out;
  if (out !== undefined && out !== '-') await refuseToReplace(out, file);
  const read = readForReplay(file, new ReplayReader(logName(file), config, warn));
  const batches = flags.mask ? masked(read) : read;
  if (listen === undefined)
    return out === undefined ? printReplay(batches, flags) : save(batches, out);

  const recording = await gather(batches, logName(file));
  if (out !== undefined) await save([recording], out);
  await serve(recording, basename(logName(file)), listen, config);
}

async function* masked(batches: AsyncIterable<Recording>): AsyncGenerator<Recording> {
  const { RecordingMasker } = await import('../../actors/recording/pipeline/mask-recording.js');
  let masker: InstanceType<typeof RecordingMasker> | undefined;
  for await (const { header, entries } of batches) {
    masker ??= new RecordingMasker(header);
    yield { header: masker.header, entries: masker.push(entries) };
  }
  if (masker) yield { header: masker.header, entries: masker.end() };
}

async function gather(batches: AsyncIterable<Recording>, name: string): Promise<Recording> {
  const entries: Entry[] = [];
  let header: Header | undefined;
  for await (const batch of batches) {
    header = batch.header;
    for (const entry of batch.entries) entries.push(entry);
    if (entries.length > MAX_HELD_ENTRIES) {
      throw new Failure(
        `${name} has over ${MAX_HELD_ENTRIES} inputs, too many to hold; take its start with "head -n"`,
      );
    }
  }
  if (!header) throw new Failure(`${name} holds nothing to replay`);
  return { header, entries };
}

async function refuseToReplace(path: string, source: string): Promise<void> {
  const [from, to] = await Promise.all(
    [source, path].map((name) => stat(name).catch(() => undefined)),
  );
  if (to && from?.ino === to.ino && from.dev === to.dev)
    throw new UsageError(`--out would replace ${source} itself; name another file`);
  const occupant = await occupantOf(path).catch((error: unknown) => {
    throw fileFailure('write', path, error);
  });
  if (occupant === 'other' || occupant === 'zeros')
    throw new UsageError(`--out would replace ${path}, which is no recording; name another file`);
}

async function save(batches: AsyncIterable<Recording> | Recording[], path: string): Promise<void> {
  async function* parts(): AsyncGenerator<string> {
    let isFirst = true;
    for await (const { header, entries } of batches) {
      yield (isFirst ? headerLine(header) : '') + entries.map(entryLine).join('');
      isFirst = false;
    }
  }
  if (path !== '-') return saveRecording(path, parts());
  for await (const part of parts()) await print(part);
}

async function serve(
  recording: Recording,
  title: string,
  listen: string,
  { http }: Config,
): Promise<void> {
  const { Scrubber } = await import('../../actors/recording/pipeline/scrubber.js');
  const { startReplayInspector } = await import('../../io/inspector/replay-server.js');
  const scrubber = new Scrubber(recording, { warn });
  const inspector = await startReplayInspector(scrubber, {
    listen,
    title,
    token: http.token,
    hosts: http.hosts,
  });
  const signal = interrupted();
  await print(`The inspector is at ${inspector.url}\n`);
  await signal;
  await inspector.close();
}
