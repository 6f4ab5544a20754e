import { hexByte } from '../../kernel/hex.js';

/** Beyond this many different values, the one that is longest unused gets a new stand-in next time. */
const MAX_REMEMBERED = 10_000;
const FIRST_NUMBER = 1_000_000;

/**
 * Gives each personal value another of the same shape. Equal values stay equal and different ones
 * different, so machines take the same turns; the stand-ins are counted, so they tell nothing.
 */
export class StandIns {
  readonly #texts = new Counted();
  readonly #addresses = new Counted();
  readonly #numbers = new Counted();

  /** The count is written from the right, in the text's own letter and digit places. */
  text(text: string): string {
    // Single characters in a row would make a simple cipher.
    let count = Array.from(text).length > 1 ? this.#texts.countOf(text.trim()) : 0;
    const next = (alphabet: string): string => {
      const character = alphabet.charAt(count % alphabet.length);
      count = Math.floor(count / alphabet.length);
      return character;
    };
    const replace = (character: string): string => {
      if (/\d/.test(character)) return next('0123456789');
      if (/[A-Z]/.test(character)) return next('XYZABCDEFGHIJKLMNOPQRSTUVW');
      return /[a-z\P{ASCII}]/u.test(character) ? next('xyzabcdefghijklmnopqrstuvw') : character;
    };
    return Array.from(text).reverse().map(replace).reverse().join('');
  }

  address(address: string): string {
    const count = this.#addresses.countOf(address.toUpperCase().replaceAll('_', ':')) + 1;
    return `06:00:00:00:${hexByte(count >> 8)}:${hexByte(count)}`;
  }

  number(number: number): number {
    return FIRST_NUMBER + this.#numbers.countOf(String(number));
  }
}

/** Numbers its keys in the order that they first came. */
class Counted {
  readonly #counts = new Map<string, number>();
  #next = 0;

  countOf(key: string): number {
    const count = this.#counts.get(key) ?? this.#next++;
    this.#counts.delete(key);
    this.#counts.set(key, count);
    if (this.#counts.size > MAX_REMEMBERED) {
      const [oldest = ''] = this.#counts.keys();
      this.#counts.delete(oldest);
    }
    return count;
  }
}
