import type { Address } from '../../../protocols/bluetooth/address.js';
import type {
  PhonebookEntry,
  PhonebookFolder,
  PhonebookList,
} from '../../../protocols/bluetooth/pbap/phonebook.js';
import type { Port } from '../../kernel/port.js';

export type PhonebookSizes = Record<PhonebookList, number>;

/** Retained. The entries themselves stay in the port: ask for them a page at a time. */
export interface PhonebookState {
  type: 'phonebook.state';
  state: 'empty' | 'downloading' | 'ready' | 'failed';
  sizes: PhonebookSizes;
}

/** Downloads everything again, as after allowing access on the phone. */
export interface Refresh {
  type: 'phonebook.refresh';
}

export interface Read {
  type: 'phonebook.read';
  /** Who asks. It comes back with the page. */
  reader: string;
  list: PhonebookList;
  /** Past the end it gives the first page, and below 0 the last. */
  offset: number;
  count: number;
  /** In the contacts: start at the next or previous initial from `offset`. */
  skip?: 1 | -1;
}

export interface Page {
  type: 'phonebook.page';
  reader: string;
  list: PhonebookList;
  offset: number;
  total: number;
  entries: PhonebookEntry[];
}

/** Answered only if the number is known. */
export interface LookUp {
  type: 'phonebook.lookUp';
  number: string;
}

export interface Found {
  type: 'phonebook.found';
  number: string;
  name: string;
}

export type Transfer =
  /** Ends any pull that is still running. What was there stays until the new cards are all in. */
  | { type: 'phonebook.pull'; address: Address; folder: PhonebookFolder }
  /** Ends the session, and forgets every entry. */
  | { type: 'phonebook.clear' };

export interface Pulled {
  type: 'phonebook.pulled';
  folder: PhonebookFolder;
  sizes: PhonebookSizes;
  /** Cards beyond the folder's limit. */
  refused: number;
}

export interface PullFailed {
  type: 'phonebook.pullFailed';
  folder: PhonebookFolder;
  reason: string;
  /** The phone gave no answer, as while it asks its owner for permission. */
  unanswered?: boolean;
}

export type PhonebookPort = Port<Pulled | PullFailed | Page | Found, Transfer | Read | LookUp>;

export type PhonebookEvent =
  PhonebookState | Refresh | Read | Page | LookUp | Found | Transfer | Pulled | PullFailed;
