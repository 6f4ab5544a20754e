const SOL_SOCKET = 1;
const SCM_RIGHTS = 1;
const INT_BYTES = 4;

/** The size of a pointer and of `size_t`: 4 on 32-bit Raspberry Pi OS, else 8. */
export type WordBytes = 4 | 8;

/** Memory that the kernel reads or fills. */
export interface Region {
  address: bigint;
  length: number;
}

/** Linux's `iovec`, `msghdr` and `cmsghdr`, little-endian, for either word size. */
export class MessageLayout {
  /** `cmsghdr`: a length, a level and a type. */
  readonly #controlHeaderBytes: number;

  constructor(private readonly wordBytes: WordBytes) {
    this.#controlHeaderBytes = wordBytes + 2 * INT_BYTES;
  }

  vector({ address, length }: Region): Buffer {
    return this.#words([address, length]);
  }

  /** The fields are name, name length, vectors, their count, control, its length, and flags. */
  header(vectorAddress: bigint, control: Region): Buffer {
    return this.#words([0, 0, vectorAddress, 1, control.address, control.length, 0]);
  }

  /** How much control data `recvmsg` has left. */
  controlLength(header: Buffer): number {
    return header.readUInt32LE(5 * this.wordBytes);
  }

  /** `CMSG_SPACE`. */
  controlSpace(descriptors: number): number {
    return this.#aligned(this.#controlHeaderBytes + descriptors * INT_BYTES);
  }

  encodeDescriptors(descriptors: readonly number[]): Buffer {
    const control = Buffer.alloc(this.controlSpace(descriptors.length));
    control.writeUInt32LE(this.#controlHeaderBytes + descriptors.length * INT_BYTES);
    let offset = this.wordBytes as number;
    for (const value of [SOL_SOCKET, SCM_RIGHTS, ...descriptors]) {
      offset = control.writeInt32LE(value, offset);
    }
    return control;
  }

  decodeDescriptors(control: Buffer): number[] {
    const descriptors: number[] = [];
    for (let rest = control; rest.length >= this.#controlHeaderBytes;) {
      const length = rest.readUInt32LE();
      if (length < this.#controlHeaderBytes || length > rest.length) break;
      const level = rest.readInt32LE(this.wordBytes);
      const type = rest.readInt32LE(this.wordBytes + INT_BYTES);
      if (level === SOL_SOCKET && type === SCM_RIGHTS) {
        for (let at = this.#controlHeaderBytes; at + INT_BYTES <= length; at += INT_BYTES) {
          descriptors.push(rest.readInt32LE(at));
        }
      }
      rest = rest.subarray(this.#aligned(length));
    }
    return descriptors;
  }

  #aligned(length: number): number {
    return Math.ceil(length / this.wordBytes) * this.wordBytes;
  }

  #words(values: (bigint | number)[]): Buffer {
    const bytes = Buffer.alloc(values.length * this.wordBytes);
    values.forEach((value, index) => {
      if (this.wordBytes === 8) bytes.writeBigUInt64LE(BigInt(value), index * 8);
      else bytes.writeUInt32LE(Number(value), index * 4);
    });
    return bytes;
  }
}
