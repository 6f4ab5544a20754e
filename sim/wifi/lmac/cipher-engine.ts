import type { ReceivedFrame, UpperMac } from '../../../actors/wifi/pipeline/received-frame.js';
import { workAreaFor } from '../../../protocols/wifi/security/ccm-batch.js';
import type { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';

/** With fewer frames under one key, opening each by itself is quicker. */
const SMALLEST_BATCH = 24;

type KeyMemory = Pick<UpperMac, 'keysFor'>;

/** A frame opened ahead of its turn, under the key that was current then. */
export interface Guess {
  key: TemporalKey;
  body: Buffer | undefined;
}

interface Batch {
  frames: ReceivedFrame[];
  positions: number[];
}

/** Opens what it can of an interrupt's frames together. */
export class Lookahead {
  #workArea = Buffer.alloc(0);

  constructor(private readonly memory: KeyMemory) {}

  /** By the frames' positions. The bodies are valid until the next call. */
  open(frames: readonly ReceivedFrame[]): (Guess | undefined)[] {
    if (frames.length < SMALLEST_BATCH) return [];
    const guesses = new Array<Guess | undefined>(frames.length).fill(undefined);
    const size = workAreaFor(frames);
    if (size > this.#workArea.length) this.#workArea = Buffer.alloc(2 * size);
    let used = 0;
    for (const [key, batch] of this.#byKey(frames)) {
      if (batch.frames.length < SMALLEST_BATCH) continue;
      const area = this.#workArea.subarray(used, (used += workAreaFor(batch.frames)));
      const bodies = key.openAll(batch.frames, area);
      if (!bodies) continue;
      batch.positions.forEach((position, at) => (guesses[position] = { key, body: bodies[at] }));
    }
    return guesses;
  }

  #byKey(frames: readonly ReceivedFrame[]): Map<TemporalKey, Batch> {
    const batches = new Map<TemporalKey, Batch>();
    frames.forEach((frame, position) => {
      const key = frame.protection === 'no-key' ? this.memory.keysFor(frame)[0] : undefined;
      if (!key) return;
      let batch = batches.get(key);
      if (!batch) batches.set(key, (batch = { frames: [], positions: [] }));
      batch.frames.push(frame);
      batch.positions.push(position);
    });
    return batches;
  }
}

/**
 * Leaves the body without its IV, ICV and MIC; the replay check is the upper MAC's. It asks for the
 * keys again, since the frame before this one may have changed them.
 */
export function decipher(frame: ReceivedFrame, memory: KeyMemory, guess: Guess | undefined): void {
  if (frame.protection !== 'no-key') return;
  for (const key of memory.keysFor(frame)) {
    const body = key === guess?.key ? guess.body : key.open(frame.mpdu, frame.header);
    frame.protection = body ? 'decrypted' : 'failed';
    if (!body) continue;
    frame.body = body;
    frame.key = key;
    frame.packetNumber = key.packetNumber(frame.mpdu, frame.header);
    return;
  }
}
