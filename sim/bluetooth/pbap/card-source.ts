import { type Observable, switchMap, throwError, timer } from 'rxjs';

import { type CardSource, Unanswered } from '../../../actors/bluetooth/pipeline/phonebook-port.js';
import type { Clock } from '../../../actors/kernel/clock.js';
import { schedulerOn } from '../../../actors/kernel/scheduler.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { PhonebookFolder } from '../../../protocols/bluetooth/pbap/phonebook.js';
import { Failure } from '../../../protocols/kernel/failure.js';
import type { Gateway } from '../hfp/gateway-state.js';
import { writeCard } from './card-writer.js';
import { SAMPLE_CONTACTS, type SampleContact } from './sample-contacts.js';

const TRANSFER_MS = 50;
const OBEXD_PATIENCE_MS = 10_000;
/** About what one OBEX packet holds. It cuts lines and letters anywhere. */
const PACKET_BYTES = 4_000;

/** A simulated phone's contacts. */
export interface SimulatedBook {
  /** Entries, or vCard text as it is. */
  contacts: readonly SampleContact[] | string;
  favourites: readonly SampleContact[];
  /** Whether the phone's owner has allowed access. */
  isShared: boolean;
  /** The phone is asking its owner, and answers nothing meanwhile. */
  isAsking?: boolean;
}

/** The phone's PBAP server. It writes its cards as a phone of its flavour does. */
export class SimulatedCardSource implements CardSource {
  readonly book: SimulatedBook = {
    contacts: SAMPLE_CONTACTS,
    favourites: SAMPLE_CONTACTS.slice(0, 3),
    isShared: true,
  };

  constructor(
    private readonly clock: Clock,
    private readonly phone: () => Pick<Gateway, 'flavour' | 'history'>,
  ) {}

  pull(_address: Address, folder: PhonebookFolder): Observable<Uint8Array> {
    if (this.book.isAsking) {
      const unanswered = () => throwError(() => new Unanswered('the phone did not answer'));
      return timer(OBEXD_PATIENCE_MS, schedulerOn(this.clock)).pipe(switchMap(unanswered));
    }
    return timer(TRANSFER_MS, schedulerOn(this.clock)).pipe(switchMap(() => this.#packets(folder)));
  }

  /** There is no session to end. */
  readonly release = (): void => undefined;
  readonly close = this.release;

  *#packets(folder: PhonebookFolder): Generator<Uint8Array> {
    if (!this.book.isShared) throw new Failure('the phone did not allow access to its contacts');
    const { flavour, history } = this.phone();
    const cards = { pb: this.book.contacts, fav: this.book.favourites, cch: history }[folder];
    const text =
      typeof cards === 'string' ? cards : cards.map((card) => writeCard(flavour, card)).join('');
    const bytes = new TextEncoder().encode(text);
    for (let start = 0; start < bytes.length; start += PACKET_BYTES) {
      yield bytes.subarray(start, start + PACKET_BYTES);
    }
  }
}
