import { SEQUENCE_SPACE, sequenceDistance } from '../../../../../protocols/wifi/sequence.js';

/** What is known of one sequence number. */
export const Known = {
  /** The sniffer has a copy. */
  seen: 1 << 0,
  /** One of those copies may have reached the receiver. */
  present: 1 << 1,
  acknowledged: 1 << 2,
  /** A BlockAck showed it as missing. */
  lacked: 1 << 3,
  /** So did a bitmap whose zeros prove nothing by themselves. */
  doubted: 1 << 4,
  /** It was first seen after later numbers, while the sender still had no acknowledgement. */
  late: 1 << 5,
  /** A BlockAck began past it, or there was an Ack to spare for it. */
  implied: 1 << 6,
  /** A BAR gave it up. */
  abandoned: 1 << 7,
} as const;

const HALF_SPACE = SEQUENCE_SPACE / 2;
const MASK = SEQUENCE_SPACE - 1;

/** The `Known` bits of the last 4,096 sequence numbers, which it counts on past the wrap as indexes. */
export class KnownNumbers {
  readonly #bits = new Uint8Array(SEQUENCE_SPACE);

  /** `top` is the highest index so far. `forget` is told of each lacked number that drops out. */
  constructor(
    public top: number,
    private readonly forget: (index: number) => void,
  ) {}

  /** The index nearest to the top. */
  indexOf(sequence: number): number {
    return this.top + sequenceDistance(this.top - HALF_SPACE, sequence) - HALF_SPACE;
  }

  reach(index: number): void {
    while (this.top < index) {
      const place = ++this.top & MASK;
      if ((this.#bits[place] ?? 0) & Known.lacked) this.forget(this.top - SEQUENCE_SPACE);
      this.#bits[place] = 0;
    }
  }

  at(index: number): number {
    return this.#keeps(index) ? (this.#bits[index & MASK] ?? 0) : 0;
  }

  /** Any of the bits. */
  has(index: number, bits: number): boolean {
    return (this.at(index) & bits) !== 0;
  }

  add(index: number, bits: number, without = 0): void {
    if (this.#keeps(index)) this.#bits[index & MASK] = (this.at(index) | bits) & ~without;
  }

  #keeps(index: number): boolean {
    return index <= this.top && index > this.top - SEQUENCE_SPACE;
  }
}
