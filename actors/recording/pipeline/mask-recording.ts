import type { EventObject } from 'xstate';

import { fromTaggedJson, isBytes, toExactJson } from '../../../protocols/inspector/tagged-json.js';
import { BusMasker } from '../../../protocols/recording/masking/bus-bytes.js';
import { Pseudonyms } from '../../../protocols/recording/masking/pseudonyms.js';
import type { ActorCheckpoint } from '../../kernel/supervised-actor.js';
import type { SystemCheckpoint, SystemInput } from '../../kernel/system-types.js';
import { parseConfig } from '../../parse-config.js';
import { castFor } from './cast.js';
import { busBytesOf } from './echoes.js';
import { type Entry, type Header, type RecordedSnapshot, timeOf } from './format.js';
import { REVISION } from './header.js';
import { migrate, type Migration } from './migrate.js';
import { MIGRATIONS } from './migrations.js';
import vocabulary from './vocabulary.generated.json' with { type: 'json' };

/** No frame goes on after this much silence, even behind an adapter that holds bytes back. */
const SILENCE_MS = 500;
/** In case the time stands still. */
const MAX_HELD_ENTRIES = 1_000;
const AFTER = 'xstate.after.';

interface Held {
  entry: Entry;
  /** Its part of the adapter's stream, which is filled in once the frames in it are whole. */
  bytes: Uint8Array;
}

/** Makes a copy that names nobody, for a bug report. Entries come out in order, a little later. */
export class RecordingMasker {
  readonly header: Header;

  readonly #vocabulary = new Set([...vocabulary, ...choicesIn(parseConfig({}))]);
  readonly #pseudonyms = new Pseudonyms(this.#vocabulary);
  readonly #bus = new BusMasker();
  readonly #migrations: readonly Migration[];
  readonly #held: Held[] = [];
  #maskedBytes = new Uint8Array(0);
  #lastReadAt = 0;
  /** Only the product's charts are known to name nobody in their states and delays. */
  #definitions: string[] | undefined;

  constructor(private readonly original: Header) {
    // The vocabulary is today's, so the entries must be too.
    this.#migrations = MIGRATIONS.slice(original.revision).flat();
    const { config, machines, ports } = original;
    const isOwnName = (name: string): boolean => this.#mask(name) === name;
    // A port that takes only the product's commands is the product's.
    const ownPorts = Object.entries(ports).filter(
      ([, commands]) => commands.length > 0 && commands.every(isOwnName),
    );
    for (const [name] of ownPorts) this.#vocabulary.add(`source=${name}`);
    this.header = {
      ...original,
      revision: Math.max(original.revision, REVISION),
      masked: true,
      config: this.#mask(config),
      machines: Object.fromEntries(Object.entries(machines).filter(([id]) => isOwnName(id))),
      ports: Object.fromEntries(ownPorts),
    };
  }

  push(entries: readonly Entry[]): Entry[] {
    return entries.flatMap((recorded) => {
      const entry = migrate(recorded, this.#migrations);
      const isQuiet = 'checkpoint' in entry || timeOf(entry) > this.#lastReadAt + SILENCE_MS;
      const earlier = isQuiet || this.#held.length >= MAX_HELD_ENTRIES ? this.end() : [];
      const masked = this.#maskEntry(entry);
      if (!masked) return earlier;
      const read = streamBytesOf(entry);
      if (read.length > 0) this.#lastReadAt = timeOf(entry);
      this.#held.push({ entry: masked, bytes: streamBytesOf(masked) });
      return earlier.concat(this.#release(this.#bus.push(read)));
    });
  }

  end(): Entry[] {
    return this.#release(this.#bus.flush());
  }

  #release(more: Uint8Array): Entry[] {
    let stream: Uint8Array = Buffer.concat([this.#maskedBytes, more]);
    const ready: Entry[] = [];
    for (const { entry, bytes } of this.#held) {
      if (bytes.length > stream.length) break;
      bytes.set(stream.subarray(0, bytes.length));
      stream = stream.subarray(bytes.length);
      ready.push(entry);
    }
    this.#held.splice(0, ready.length);
    this.#maskedBytes = Uint8Array.from(stream);
    return ready;
  }

  /** As it would be saved, so that no cycle, `Map` or instance is left to hide a text. */
  #mask<Value>(value: Value, field?: string): Value {
    return this.#pseudonyms.mask(fromTaggedJson(toExactJson(value)), field) as Value;
  }

  #maskEntry(entry: Entry): Entry | undefined {
    if ('checkpoint' in entry) return { checkpoint: this.#maskCheckpoint(entry.checkpoint) };
    const input = this.#maskInput(entry.input);
    return input && { ...entry, input };
  }

  #maskInput(input: SystemInput): SystemInput | undefined {
    if (input.kind === 'event') return this.#mask(input);
    const [definition = '', ...key] = input.actor.split(':');
    const actor = this.#mask(input.actor);
    // A supervisor's key is the id of its actor.
    const isKnown = this.#isKnown(definition, key.join(':'));
    if (!isKnown) return undefined;
    return input.kind === 'crash'
      ? { kind: 'crash', actor }
      : { kind: 'timer', actor, eventType: this.#maskTimerName(input.eventType) };
  }

  #maskCheckpoint({ actors, ...rest }: SystemCheckpoint): SystemCheckpoint {
    const { subsystems } = castFor(this.original, rest.subsystems, [], () => undefined);
    this.#definitions = subsystems.flatMap((subsystem) => subsystem.actors.map(({ id }) => id));
    const known = actors.filter(({ definition, key }) => this.#isKnown(definition, String(key)));
    return { ...this.#mask(rest), actors: known.map((saved) => this.#maskActor(saved)) };
  }

  #isKnown(definition: string, key: string): boolean {
    const id = definition === 'supervisor' ? key.split(':')[0] : definition;
    return this.#definitions?.some((known) => known === id) ?? false;
  }

  #maskActor({ snapshot, timers, ...rest }: ActorCheckpoint): ActorCheckpoint {
    const old = snapshot as (RecordedSnapshot & { historyValue?: unknown }) | undefined;
    const masked = old && {
      status: 'active',
      value: old.value,
      historyValue: old.historyValue,
      context: this.#mask(old.context),
      children: {},
    };
    const maskEvent = (event: EventObject): EventObject =>
      event.type.startsWith(AFTER) ? { type: event.type } : this.#mask(event);
    return {
      ...this.#mask(rest),
      snapshot: masked as ActorCheckpoint['snapshot'],
      timers: timers.map(({ id, event, due }) => ({
        id: id === undefined ? id : this.#maskTimerName(id),
        event: maskEvent(event),
        due,
      })),
    };
  }

  #maskTimerName(name: string): string {
    return name.startsWith(AFTER) ? name : this.#mask(name);
  }
}

/** All of it, made as it is read, so that a daemon can attend to the bus in between. */
export function maskRecording({ header, entries }: { header: Header; entries: Entry[] }): {
  header: Header;
  entries: Iterable<Entry>;
} {
  const masker = new RecordingMasker(header);
  function* masked(): Generator<Entry> {
    for (const entry of entries) yield* masker.push([entry]);
    yield* masker.end();
  }
  return { header: masker.header, entries: masked() };
}

/** The defaults name nobody. */
function choicesIn(value: unknown, field = ''): string[] {
  if (typeof value === 'string') return [`${field}=${value}`];
  return Object.entries(value ?? {}).flatMap(([name, inner]) => choicesIn(inner, name));
}

/** An entry's part of the adapter's stream: a read, or the start of a frame that a checkpoint holds. */
function streamBytesOf(entry: Entry): Uint8Array {
  if (!('checkpoint' in entry)) return busBytesOf(entry) ?? new Uint8Array(0);
  const receiver = entry.checkpoint.actors.find(({ definition }) => definition === 'ibusReceiver');
  const { context } = (receiver?.snapshot ?? {}) as { context?: { pending?: unknown } };
  return isBytes(context?.pending) ? context.pending : new Uint8Array(0);
}
