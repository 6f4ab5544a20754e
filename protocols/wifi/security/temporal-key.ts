import { Flag, type MacHeader, TID_COUNT, withFlag } from '../mac-header.js';
import { AesCipher, micLengthOf } from './aes-ciphers.js';
import { CcmBatch, type Opened, type WorkArea } from './ccm-batch.js';
import type { FrameCipher, SealedFrame } from './frame-cipher.js';
import { michaelOfMsdu, type SignedMsdu } from './michael.js';
import { TkipCipher } from './tkip.js';
import { WepCipher } from './wep.js';

/** In bytes. TKIP's includes a Michael key for each direction. */
export const KEY_LENGTHS = {
  'CCMP-128': 16,
  'CCMP-256': 32,
  'GCMP-128': 16,
  'GCMP-256': 32,
  TKIP: 32,
  'WEP-40': 5,
  'WEP-104': 13,
} as const;

export type Cipher = keyof typeof KEY_LENGTHS;

const MANAGEMENT_COUNTER = TID_COUNT;
const MICHAEL_KEY_OFFSETS = { authenticator: 16, supplicant: 24 };

export type Role = keyof typeof MICHAEL_KEY_OFFSETS;

export interface KeyUse {
  id?: number;
  /** Who sends the frames that it is used on. It picks the Michael key. */
  sender?: Role;
  /** The last packet number used so far: a group key's RSC. */
  lastPacketNumber?: number;
  /** It belongs to no link, so a frame that it fails to open is not thereby damaged. */
  isTrial?: boolean;
}

function frameCipher(cipher: Cipher, material: Buffer): FrameCipher {
  if (cipher === 'TKIP') return new TkipCipher(material);
  if (cipher.startsWith('WEP')) return new WepCipher(material);
  return new AesCipher(cipher.startsWith('CCMP') ? 'ccm' : 'gcm', material);
}

/** An installed key with its counters. The key itself is private, so it prints nowhere. */
export class TemporalKey {
  id: number;
  readonly isWep: boolean;
  readonly isTrial: boolean;
  /** False for a TKIP key that came without its Michael keys, as Wireshark shows it. */
  readonly checksMichael: boolean;
  /** Whether `openAll` serves its cipher. */
  readonly opensBatches: boolean;
  readonly #material: Buffer;
  readonly #cipher: FrameCipher;
  readonly #sender: Role;
  readonly #lastReceived = new Float64Array(TID_COUNT + 1);
  #lastSent: number;
  #batch: CcmBatch | undefined;

  constructor(
    readonly cipher: Cipher,
    material: Buffer,
    { id = 0, sender = 'authenticator', lastPacketNumber = 0, isTrial = false }: KeyUse = {},
  ) {
    const isBareTkip = cipher === 'TKIP' && material.length === MICHAEL_KEY_OFFSETS.authenticator;
    if (material.length !== KEY_LENGTHS[cipher] && !isBareTkip) {
      throw new RangeError(`A ${cipher} key has ${KEY_LENGTHS[cipher]} bytes`);
    }
    this.id = id;
    this.isTrial = isTrial;
    this.checksMichael = cipher === 'TKIP' && !isBareTkip;
    this.isWep = cipher.startsWith('WEP');
    this.opensBatches = cipher.startsWith('CCMP');
    this.#material = Buffer.from(material);
    this.#cipher = frameCipher(cipher, this.#material);
    this.#sender = sender;
    this.#lastSent = lastPacketNumber;
    // TKIP senders may begin at 0.
    this.#lastReceived.fill(cipher === 'TKIP' && lastPacketNumber === 0 ? -1 : lastPacketNumber);
  }

  get lastSent(): number {
    return this.#lastSent;
  }

  /** The same key with counters of its own. */
  copy(use: KeyUse): TemporalKey {
    return new TemporalKey(this.cipher, this.#material, use);
  }

  isSameAs(other: TemporalKey): boolean {
    return this.#material.equals(other.#material);
  }

  /** The body without IV, ICV and MIC, or undefined if it is not under this key. */
  open(mpdu: Buffer, header: MacHeader): Buffer | undefined {
    return this.#cipher.open(mpdu, header);
  }

  /** The same for many frames, at far less cost for each. Only where `opensBatches` is true. */
  openAll<Frame extends SealedFrame>(
    frames: readonly Frame[],
    workArea: WorkArea,
    opened: Opened<Frame>,
  ): void {
    this.#batch ??= new CcmBatch(this.#material, micLengthOf('ccm', this.#material));
    this.#batch.open(frames, workArea, opened);
  }

  /** The whole protected frame, by default under the next packet number. */
  seal(header: Buffer, body: Buffer, packetNumber = ++this.#lastSent): Buffer {
    const marked = withFlag(header, Flag.protected);
    return Buffer.concat([marked, this.#cipher.seal(marked, body, packetNumber, this.id)]);
  }

  packetNumber(frame: SealedFrame): number | undefined {
    return this.#cipher.packetNumber(frame);
  }

  michael(msdu: SignedMsdu, priority: number): Buffer {
    const key = this.#material.subarray(MICHAEL_KEY_OFFSETS[this.#sender]);
    return michaelOfMsdu(key, msdu, priority);
  }

  isReplay(header: MacHeader, packetNumber: number | undefined): boolean {
    if (packetNumber === undefined) return false;
    return packetNumber <= (this.#lastReceived[counterOf(header)] ?? Infinity);
  }

  /** Only for a frame that has passed every integrity check. */
  advance(header: MacHeader, packetNumber: number | undefined): void {
    if (packetNumber !== undefined) this.#lastReceived[counterOf(header)] = packetNumber;
  }
}

/** Data without QoS counts with TID 0. */
function counterOf(header: MacHeader): number {
  return header.kind === 'management' ? MANAGEMENT_COUNTER : header.tid;
}
