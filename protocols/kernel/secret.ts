export const MASKED = '[secret]';

/** A passphrase, key, PIN or token. It prints and serialises as a mask, wherever it travels. */
export class Secret {
  readonly #value: string;

  constructor(value: string) {
    this.#value = value;
  }

  reveal(): string {
    return this.#value;
  }

  toString(): string {
    return MASKED;
  }

  toJSON(): string {
    return MASKED;
  }
}
