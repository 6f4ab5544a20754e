import type { ReceivedFrame, UpperMac } from '../../../actors/wifi/received-frame.js';
import type { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';

/** With fewer frames under one key, opening each by itself is quicker. */
const SMALLEST_BATCH = 24;

type KeyMemory = Pick<UpperMac, 'keysFor'>;

/** A frame opened ahead of its turn, under the key that was current then. */
export interface Guess {
  key: TemporalKey;
  body: Buffer | undefined;
}

/** Opens what it can of an interrupt's frames together. The result is by their position. */
export function openAhead(
  frames: readonly ReceivedFrame[],
  memory: KeyMemory,
): (Guess | undefined)[] {
  const guesses = new Array<Guess | undefined>(frames.length).fill(undefined);
  if (frames.length < SMALLEST_BATCH) return guesses;
  const batches = new Map<TemporalKey, { frames: ReceivedFrame[]; positions: number[] }>();
  frames.forEach((frame, position) => {
    const key = frame.protection === 'no-key' ? memory.keysFor(frame)[0] : undefined;
    if (!key) return;
    let batch = batches.get(key);
    if (!batch) batches.set(key, (batch = { frames: [], positions: [] }));
    batch.frames.push(frame);
    batch.positions.push(position);
  });
  for (const [key, batch] of batches) {
    const bodies = batch.frames.length < SMALLEST_BATCH ? undefined : key.openAll(batch.frames);
    if (bodies)
      batch.positions.forEach(
        (position, index) => (guesses[position] = { key, body: bodies[index] }),
      );
  }
  return guesses;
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
