/**
 * A phone's contacts, from vCard bytes to a sorted, indexed book, through the port that the daemon
 * uses. Half the cards are written as an iPhone does and half as Android does, in 16 kB chunks.
 * The baseline does the least that any reader must: it decodes the text, splits each line at its
 * colon, and sorts the names. A caller's name and a page are then asked of a long and a short book.
 */
import { from } from 'rxjs';

import { phonebookPort } from '../actors/bluetooth/pipeline/phonebook-port.js';
import type { PhonebookPort } from '../machines/bluetooth/pbap/events.js';
import { seededRandom } from '../protocols/kernel/random.js';
import { writeCard } from '../sim/bluetooth/pbap/card-writer.js';
import { SAMPLE_CONTACTS } from '../sim/bluetooth/pbap/sample-contacts.js';
import { alternate, type Comparison, timed } from './harness/benchmark.js';

const LONG = 5_000;
const SHORT = 50;
const CHUNK_BYTES = 16_384;
const QUESTIONS = 20_000;
const ROUNDS = 21;

const numberOf = (index: number): string => `+9990${String(index * 137).padStart(7, '0')}`;

function cards(count: number): Buffer {
  const random = seededRandom(1);
  const card = (_: unknown, index: number): string => {
    const place = SAMPLE_CONTACTS[index % SAMPLE_CONTACTS.length]?.name ?? '';
    const contact = { name: `${place} ${Math.floor(random() * 1e6)}`, number: numberOf(index) };
    return writeCard(random() < 0.5 ? 'iphone' : 'android', contact);
  };
  return Buffer.from(Array.from({ length: count }, card).join(''));
}

function load(bytes: Buffer, count: number): PhonebookPort {
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
    bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  );
  const nothing = (): void => undefined;
  const port = phonebookPort({ pull: () => from(chunks), release: nothing, close: nothing });
  let size = 0;
  port.events.subscribe((event) => 'sizes' in event && (size = event.sizes.contacts));
  port.commands['phonebook.pull']({ type: 'phonebook.pull', address: '', folder: 'pb' });
  if (size !== count) throw new Error(`Read ${size} of ${count} contacts`);
  return port;
}

function splitAndSort(bytes: Buffer): string[] {
  const properties = bytes
    .toString()
    .split('\r\n')
    .map((line) => line.split(':'));
  const names = properties.flatMap(([label, value = '']) =>
    label?.startsWith('FN') ? [value] : [],
  );
  return names.sort(new Intl.Collator('en').compare);
}

function ask(port: PhonebookPort, count: number): void {
  for (let question = 0; question < QUESTIONS; question++) {
    const offset = question % count;
    port.commands['phonebook.lookUp']({ type: 'phonebook.lookUp', number: numberOf(offset) });
    port.commands['phonebook.read']({
      type: 'phonebook.read',
      reader: '',
      list: 'contacts',
      offset,
      count: 8,
    });
  }
}

export async function measure(): Promise<Comparison[]> {
  const bytes = cards(LONG);
  const reading = await alternate(ROUNDS, {
    ours: () => timed(() => load(bytes, LONG)),
    baseline: () => timed(() => splitAndSort(bytes)),
  });
  const [long, short] = [load(bytes, LONG), load(cards(SHORT), SHORT)];
  const asking = await alternate(ROUNDS, {
    ours: () => timed(() => ask(long, LONG)),
    baseline: () => timed(() => ask(short, SHORT)),
  });
  return [
    {
      name: 'Reading 5,000 contacts',
      unit: 'ms',
      ...reading,
      against: 'splitting their lines and sorting their names',
      atMost: 4,
    },
    {
      name: '20,000 names and pages of 5,000 contacts',
      unit: 'ms',
      ...asking,
      against: 'the same of 50 contacts',
      atMost: 3,
    },
  ];
}
