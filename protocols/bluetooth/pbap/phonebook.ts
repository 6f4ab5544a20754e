import { isSameNumber, numberKey } from '../hfp/phone-number.js';
import type { Contact } from './contacts.js';

export const TOP_ENTRIES = 8;

/** PBAP's names for the contacts, the favourites and the combined call history. */
export type PhonebookFolder = 'pb' | 'fav' | 'cch';

export type PhonebookList = 'contacts' | 'top' | 'recent';

/** One line of a list: a contact with two numbers has two. */
export interface PhonebookEntry {
  /** Empty for a number that belongs to no contact. */
  name: string;
  number: string;
  call?: Contact['call'];
}

const entriesOf = (contacts: readonly Contact[]): PhonebookEntry[] =>
  contacts.flatMap(({ name, numbers, call }) =>
    numbers.map(({ number }) => ({ name, number, ...(call && { call }) })),
  );

/** The letters that Unicode does not take apart into a base and an accent. */
const BASE_LETTERS: Partial<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
};

/** In place of `Intl.Collator`, whose tables would cost the daemon megabytes. */
function sortKey(name: string): string {
  return name
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]|[ßæœøłđı]/g, (letter) => BASE_LETTERS[letter] ?? '');
}

function withoutRepeats(entries: PhonebookEntry[], most: number): PhonebookEntry[] {
  const kept: PhonebookEntry[] = [];
  for (const entry of entries) {
    if (kept.length === most) break;
    if (!kept.some(({ number }) => isSameNumber(number, entry.number))) kept.push(entry);
  }
  return kept;
}

/** A phone's contacts and calls, sorted and indexed once, so that each question is quick. */
export class Phonebook {
  readonly #lists: Record<PhonebookList, PhonebookEntry[]> = { contacts: [], top: [], recent: [] };
  readonly #byNumber = new Map<string, PhonebookEntry[]>();
  #favourites: PhonebookEntry[] = [];
  #initialStarts: number[] = [];

  get sizes(): Record<PhonebookList, number> {
    const { contacts, top, recent } = this.#lists;
    return { contacts: contacts.length, top: top.length, recent: recent.length };
  }

  store(folder: PhonebookFolder, contacts: readonly Contact[]): void {
    if (folder === 'pb') this.#storeContacts(entriesOf(contacts));
    else if (folder === 'fav') this.#favourites = entriesOf(contacts);
    else this.#lists.recent = entriesOf(contacts);
    this.#lists.top = withoutRepeats([...this.#favourites, ...this.#mostCalled()], TOP_ENTRIES);
  }

  page(list: PhonebookList, offset: number, count: number): PhonebookEntry[] {
    return this.#lists[list]
      .slice(offset, offset + count)
      .map((entry) => ({ ...entry, name: entry.name || (this.nameOf(entry.number) ?? '') }));
  }

  nameOf(number: string): string | undefined {
    const candidates = this.#byNumber.get(numberKey(number)) ?? [];
    const entry =
      candidates.find((candidate) => candidate.number === number) ??
      candidates.find((candidate) => isSameNumber(candidate.number, number));
    return entry?.name;
  }

  /** Where the next or previous initial begins in the contacts, going round at the ends. */
  neighbouringInitial(offset: number, direction: 1 | -1): number {
    const starts = this.#initialStarts;
    if (direction > 0) return starts.find((start) => start > offset) ?? 0;
    return starts.findLast((start) => start < offset) ?? starts.at(-1) ?? 0;
  }

  #storeContacts(entries: PhonebookEntry[]): void {
    const sorted = entries
      .filter(({ name }) => name !== '')
      .map((entry) => ({ entry, key: sortKey(entry.name) }))
      .sort((first, second) => Number(first.key > second.key) - Number(first.key < second.key));
    const named = sorted.map(({ entry }) => entry);
    this.#initialStarts = [...sorted.keys()].filter(
      (index) => sorted[index]?.key[0] !== sorted[index - 1]?.key[0],
    );
    this.#lists.contacts = [...named, ...entries.filter(({ name }) => name === '')];
    this.#byNumber.clear();
    for (const entry of named) {
      const key = numberKey(entry.number);
      const alike = this.#byNumber.get(key);
      if (alike) alike.push(entry);
      else this.#byNumber.set(key, [entry]);
    }
  }

  #mostCalled(): PhonebookEntry[] {
    const { recent } = this.#lists;
    return recent
      .map(({ name, number }) => ({
        entry: { name, number },
        calls: recent.filter((other) => isSameNumber(other.number, number)).length,
      }))
      .sort((first, second) => second.calls - first.calls)
      .map(({ entry }) => entry);
  }
}
