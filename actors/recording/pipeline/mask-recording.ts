import type { EventObject } from 'xstate';

import { maskBusBytes, maskFrame } from '../../../protocols/recording/masking/bus-bytes.js';
import { Pseudonyms } from '../../../protocols/recording/masking/pseudonyms.js';
import { isBytes } from '../../../protocols/inspector/tagged-json.js';
import { toHex } from '../../../protocols/kernel/hex.js';
import type { SystemCheckpoint } from '../../kernel/system-types.js';
import { parseConfig } from '../../parse-config.js';
import { eventVocabulary } from '../../inspector/pipeline/known-schemas.js';
import type { Entry, Header, Recording } from './format.js';
import { Replayer } from '../client/replayer.js';

const RECEIVER = 'ibusReceiver';

export interface MaskedRecording {
  header: Header;
  /** Made as they are read, so that a daemon can attend to the bus in between. */
  entries: Iterable<Entry>;
}

/** A copy without VIN, positions, phone numbers, names or device addresses, for a bug report. */
export function maskRecording({ header, entries }: Recording): MaskedRecording {
  const pseudonyms = new Pseudonyms(new Set([...eventVocabulary(), ...stringsIn(parseConfig({}))]));
  const config = pseudonyms.mask(header.config) as Header['config'];
  // These name modules of the car, in capitals that look like anybody's text.
  const masked = { ...header, masked: true, config: { ...config, ibus: header.config.ibus } };
  return { header: masked, entries: maskEntries(masked, entries, pseudonyms) };
}

/** The defaults name nobody. */
function stringsIn(value: unknown, field = ''): string[] {
  if (typeof value === 'string') return [value, `${field}=${value}`];
  return Object.entries(value ?? {}).flatMap(([name, inner]) => stringsIn(inner, name));
}

function* maskEntries(header: Header, entries: Entry[], pseudonyms: Pseudonyms): Generator<Entry> {
  const { bytes, changedAt } = maskBusBytes(
    Buffer.concat(entries.flatMap((entry) => busBytesOf(entry) ?? [])),
  );
  // The bridge checks each frame's echo. So the masked recording is replayed as it is made, and
  // an echo becomes what the bridge then writes, which can only come from masked inputs.
  const written = new Map<string, Uint8Array>();
  const replayer = new Replayer(header, { warn: () => undefined });
  replayer.happenings.subscribe((happening) => {
    const frame = happening.kind === 'command' && bytesOf(happening.command, 'serial.write');
    if (frame) written.set(toHex(maskFrame(frame)), frame);
  });

  let [offset, change] = [0, 0];
  for (const entry of entries) {
    const end = offset + (busBytesOf(entry)?.length ?? 0);
    for (let at = changedAt[change]; at !== undefined && at < end; at = changedAt[++change]) {
      const echo = written.get(toHex(bytes.subarray(at, at + (bytes[at + 1] ?? 0) + 2)));
      if (echo) bytes.set(echo, at);
    }
    const masked = pseudonyms.mask(entry) as Entry;
    busBytesOf(masked)?.set(bytes.subarray(offset, end));
    offset = end;
    replayer.apply(masked);
    yield masked;
  }
}

/** An entry's part of the adapter's stream: a read, or the start of a frame that a checkpoint holds. */
function busBytesOf(entry: Entry): Uint8Array | undefined {
  if ('checkpoint' in entry) return pendingBytesOf(entry.checkpoint);
  return entry.input.kind === 'event' ? bytesOf(entry.input.event, 'serial.data') : undefined;
}

function pendingBytesOf({ actors }: SystemCheckpoint): Uint8Array | undefined {
  const { snapshot } = actors.find(({ definition }) => definition === RECEIVER) ?? {};
  const { context } = (snapshot ?? {}) as { context?: { pending?: unknown } };
  return isBytes(context?.pending) ? context.pending : undefined;
}

function bytesOf(event: EventObject, type: string): Uint8Array | undefined {
  return event.type === type && 'bytes' in event && isBytes(event.bytes) ? event.bytes : undefined;
}
