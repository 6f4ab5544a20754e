import { withCrc } from '../crc.js';
import { type MacHeader, Offset } from '../mac-header.js';
import {
  EXTENDED_IV_LENGTH,
  extendedIv,
  type FrameCipher,
  type SealedFrame,
  sealedFrameOf,
} from './frame-cipher.js';
import { rc4 } from './rc4.js';
import { openRc4 } from './wep.js';

const double = (byte: number): number => ((byte << 1) ^ (byte & 0x80 ? 0x1b : 0)) & 0xff;

/** AES's S-box, each entry times 2 and times 3 in its field. */
const S_BOX = (() => {
  // The powers of 3 are all the field's units, which gives each one's inverse.
  const powers = [1];
  for (let power = 3; power !== 1; power ^= double(power)) powers.push(power);
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    const inverse = byte === 0 ? 0 : (powers[(255 - powers.indexOf(byte)) % 255] ?? 0);
    const spread = inverse ^ (inverse << 1) ^ (inverse << 2) ^ (inverse << 3) ^ (inverse << 4);
    const entry = (spread ^ (spread >> 8) ^ 0x63) & 0xff;
    return (double(entry) << 8) | (double(entry) ^ entry);
  });
})();

function substitute(word: number): number {
  const high = S_BOX[word >> 8] ?? 0;
  return (S_BOX[word & 0xff] ?? 0) ^ (((high << 8) | (high >> 8)) & 0xffff);
}

const rotateRight = (word: number): number => (word >> 1) | (word << 15);

/** The first three bytes of both the IV and the RC4 key, chosen to avoid weak keys. */
function ivStart(counter: number): number[] {
  const high = (counter >> 8) & 0xff;
  return [high, (high | 0x20) & 0x7f, counter & 0xff];
}

/** The RC4 key of one frame: both phases of key mixing (802.11-2020, 12.5.2.5). */
export function mixKey(key: Buffer, transmitter: Buffer, counter: number): Buffer {
  const keyWord = (index: number): number => key.readUInt16LE(2 * index);
  const mixed = new Uint16Array(6);
  const word = (index: number): number => mixed[index] ?? 0;
  const add = (index: number, value: number): void => {
    mixed[index] = word(index) + value;
  };

  mixed.set([counter / 2 ** 16, counter / 2 ** 32]);
  for (let index = 0; index < 3; index++) mixed[2 + index] = transmitter.readUInt16LE(2 * index);
  for (let round = 0; round < 8; round++) {
    for (let index = 0; index < 5; index++) {
      add(index, substitute(word((index + 4) % 5) ^ keyWord(((2 * index) % 8) + (round & 1))));
    }
    add(4, round);
  }

  mixed[5] = word(4) + (counter & 0xffff);
  const before = (index: number): number => word((index + 5) % 6);
  for (let index = 0; index < 6; index++) add(index, substitute(before(index) ^ keyWord(index)));
  for (let index = 0; index < 6; index++) {
    add(index, rotateRight(before(index) ^ (index < 2 ? keyWord(6 + index) : 0)));
  }

  const seed = Buffer.allocUnsafe(16);
  seed.set([...ivStart(counter), (word(5) ^ keyWord(0)) >> 1]);
  mixed.forEach((value, index) => seed.writeUInt16LE(value, 4 + 2 * index));
  return seed;
}

export class TkipCipher implements FrameCipher {
  readonly #key: Buffer;

  constructor(key: Buffer) {
    this.#key = key;
  }

  open(mpdu: Buffer, header: MacHeader): Buffer | undefined {
    const start = header.length + EXTENDED_IV_LENGTH;
    if (mpdu.length < start) return undefined;
    const counter = this.packetNumber(sealedFrameOf(mpdu, header));
    return openRc4(this.#seed(mpdu, counter), mpdu.subarray(start));
  }

  seal(header: Buffer, body: Buffer, counter: number, keyId: number): Buffer {
    const iv = extendedIv(ivStart(counter), counter, keyId);
    return Buffer.concat([iv, rc4(this.#seed(header, counter), withCrc(body))]);
  }

  packetNumber({ view, start, header }: SealedFrame): number {
    const iv = start + header.length;
    const low = (view.getUint8(iv) << 8) | view.getUint8(iv + 2);
    return view.getUint32(iv + 4, true) * 0x10000 + low;
  }

  #seed(header: Buffer, counter: number): Buffer {
    return mixKey(this.#key, header.subarray(Offset.address2, Offset.address3), counter);
  }
}
