import { createCipheriv } from 'node:crypto';

import { buildElement, ElementId } from '../elements.js';
import type { DropReason } from '../fates.js';
import { words } from '../fields.js';
import { Offset } from '../mac-header.js';
import { UNAUTHENTICATED_FLAGS } from './aes-inputs.js';
import { cmac } from './cmac.js';

export const BipSuite = { cmac128: 6, gmac128: 11, gmac256: 12, cmac256: 13 } as const;

const COUNTER_LENGTH = 6;
/** In the Management MIC element: id, length, key id, packet number, MIC. */
const KEY_ID_OFFSET = 2;
const COUNTER_OFFSET = 4;
const MIC_OFFSET = COUNTER_OFFSET + COUNTER_LENGTH;

/** An IGTK: it signs group-addressed management frames with BIP (802.11-2020, 12.5.4). */
export class IntegrityKey {
  readonly #material: Buffer;
  readonly #micLength: number;
  #lastPacketNumber: number;

  constructor(
    private readonly suite: number,
    material: Buffer,
    readonly id: number,
    lastPacketNumber = 0,
  ) {
    this.#material = Buffer.from(material);
    this.#micLength = suite === BipSuite.cmac128 ? 8 : 16;
    this.#lastPacketNumber = lastPacketNumber;
  }

  isSameAs(other: IntegrityKey): boolean {
    return this.#material.equals(other.#material);
  }

  /** The body with a Management MIC element at its end. */
  sign(header: Buffer, body: Buffer): Buffer {
    const counter = Buffer.alloc(COUNTER_LENGTH);
    counter.writeUIntLE(++this.#lastPacketNumber, 0, COUNTER_LENGTH);
    const fields = [words(this.id), counter, Buffer.alloc(this.#micLength)];
    const signed = Buffer.concat([body, buildElement(ElementId.managementMic, ...fields)]);
    this.#mic(header, signed, this.#lastPacketNumber).copy(signed, signed.length - this.#micLength);
    return signed;
  }

  /** Why the frame must be dropped, if it must. */
  verify(header: Buffer, body: Buffer): DropReason | undefined {
    const start = body.length - MIC_OFFSET - this.#micLength;
    if (body[start] !== ElementId.managementMic) return 'unprotected';
    if (body.readUInt16LE(start + KEY_ID_OFFSET) !== this.id) return 'no-key';
    const packetNumber = body.readUIntLE(start + COUNTER_OFFSET, COUNTER_LENGTH);
    if (packetNumber <= this.#lastPacketNumber) return 'replay';
    const mic = this.#mic(header, body, packetNumber);
    if (!mic.equals(body.subarray(start + MIC_OFFSET))) return 'bad-mic';
    this.#lastPacketNumber = packetNumber;
    return undefined;
  }

  #mic(header: Buffer, body: Buffer, packetNumber: number): Buffer {
    const flags = header.readUInt8(Offset.flags) & ~UNAUTHENTICATED_FLAGS;
    const covered = Buffer.concat([
      Buffer.of(header.readUInt8(0), flags),
      header.subarray(Offset.address1, Offset.sequence),
      body.subarray(0, -this.#micLength),
      Buffer.alloc(this.#micLength),
    ]);
    if (this.suite !== BipSuite.gmac128 && this.suite !== BipSuite.gmac256) {
      return cmac(this.#material, covered).subarray(0, this.#micLength);
    }
    const nonce = Buffer.concat([header.subarray(Offset.address2, Offset.address3)], 12);
    nonce.writeUIntBE(packetNumber, nonce.length - COUNTER_LENGTH, COUNTER_LENGTH);
    const algorithm = this.#material.length === 16 ? 'aes-128-gcm' : 'aes-256-gcm';
    const gmac = createCipheriv(algorithm, this.#material, nonce).setAAD(covered);
    gmac.final();
    return gmac.getAuthTag();
  }
}
