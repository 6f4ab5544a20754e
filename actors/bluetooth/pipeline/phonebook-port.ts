import { type Observable, type ObservedValueOf, Subject, type Subscription } from 'rxjs';

import type { Page, PhonebookPort, Read } from '../../../machines/bluetooth/pbap/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { type Contact, contactOf } from '../../../protocols/bluetooth/pbap/contacts.js';
import { Phonebook, type PhonebookFolder } from '../../../protocols/bluetooth/pbap/phonebook.js';
import { type VCard, VCardReader } from '../../../protocols/bluetooth/pbap/vcard-reader.js';
import { Failure, messageOf } from '../../../protocols/kernel/failure.js';

export const MAX_CARDS: Record<PhonebookFolder, number> = { pb: 20_000, fav: 100, cch: 100 };
const MAX_PAGE_ENTRIES = 50;

/** The phone said neither yes nor no. */
export class Unanswered extends Failure {}

/** Where vCards come from: obexd, or a simulated phone. */
export interface CardSource {
  /** A folder's vCard text, in chunks. Unsubscribing cancels the transfer. */
  pull(address: Address, folder: PhonebookFolder): Observable<Uint8Array>;
  /** Ends the session with the phone, if there is one. */
  release(): void;
  close(): void | Promise<void>;
}

function pageOf(book: Phonebook, { reader, list, offset: asked, count, skip }: Read): Page {
  const total = book.sizes[list];
  const size = Math.min(Math.max(count, 1), MAX_PAGE_ENTRIES);
  const lastPage = Math.max(Math.ceil(total / size) - 1, 0) * size;
  const inRange = asked < 0 ? lastPage : asked < total ? asked : 0;
  const offset = skip ? book.neighbouringInitial(inRange, skip) : inRange;
  const entries = book.page(list, offset, size);
  return { type: 'phonebook.page', reader, list, offset, total, entries };
}

/** Holds the entries, so that thousands of them never enter a snapshot or a recording. */
export function phonebookPort(source: CardSource): PhonebookPort {
  const events = new Subject<ObservedValueOf<PhonebookPort['events']>>();
  let book = new Phonebook();
  let pulling: Subscription | undefined;

  function pull(address: Address, folder: PhonebookFolder): Subscription {
    const reader = new VCardReader();
    const contacts: Contact[] = [];
    let refused = 0;
    const take = (cards: VCard[]): void => {
      for (const card of cards) {
        if (contacts.length < MAX_CARDS[folder]) contacts.push(contactOf(card));
        else refused++;
      }
    };
    return source.pull(address, folder).subscribe({
      next: (chunk) => take(reader.read(chunk)),
      error: (error) =>
        events.next({
          type: 'phonebook.pullFailed',
          folder,
          reason: messageOf(error),
          ...(error instanceof Unanswered && { unanswered: true }),
        }),
      complete: () => {
        take(reader.end());
        book.store(folder, contacts);
        events.next({ type: 'phonebook.pulled', folder, sizes: book.sizes, refused });
      },
    });
  }

  return {
    events,
    commands: {
      'phonebook.pull': ({ address, folder }) => {
        pulling?.unsubscribe();
        pulling = pull(address, folder);
      },
      'phonebook.clear': () => {
        pulling?.unsubscribe();
        source.release();
        book = new Phonebook();
      },
      'phonebook.read': (read) => events.next(pageOf(book, read)),
      'phonebook.lookUp': ({ number }) => {
        const name = book.nameOf(number);
        if (name) events.next({ type: 'phonebook.found', number, name });
      },
    },
    close() {
      pulling?.unsubscribe();
      return source.close();
    },
  };
}
