import { WorkArea } from '../../../protocols/wifi/security/ccm-batch.js';
import { keyIdOf } from '../../../protocols/wifi/security/frame-cipher.js';
import type { TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import { type Memory, type Span, spanOf } from '../../../protocols/wifi/span.js';
import type { ReceivedFrame, UpperMac } from './received-frame.js';

/** With fewer frames under one key, opening each by itself is quicker. */
const SMALLEST_BATCH = 12;
/** A batch makes a call for each block of its longest frame, and so many bytes' worth cost as much as one frame alone. */
const BYTES_FOR_A_FRAME = 40;

/**
 * Decrypts an interrupt's frames in their order, since any of them may change the keys. It saves time
 * by opening a link's later frames together with its first, in the hope that their key stays.
 */
export class CipherEngine {
  readonly #workArea = new WorkArea();
  #batch: readonly ReceivedFrame[] = [];

  constructor(private readonly memory: Pick<UpperMac, 'keysFor'>) {}

  /** The bodies of the batch before it are valid until then. */
  begin(batch: readonly ReceivedFrame[]): void {
    this.#batch = batch;
    this.#workArea.clear();
  }

  /** Leaves the body without its IV, ICV and MIC. The replay check is the upper MAC's. */
  decipher(frame: ReceivedFrame): void {
    if (frame.protection !== 'no-key' || frame.isCut) return;
    const keys = this.memory.keysFor(frame);
    for (let index = 0, key; (key = keys[index]); index++) {
      if (index === 0 && key !== frame.earlyKey) this.#openAhead(frame, key);
      const body = key === frame.earlyKey ? earlyBodyOf(frame) : openAlone(frame, key);
      if (body) return frame.decrypted(body, key);
      if (!key.isTrial) frame.protection = 'failed';
    }
  }

  #openAhead(first: ReceivedFrame, key: TemporalKey): void {
    if (!key.opensBatches || first.opensAlone || this.#batch.length < SMALLEST_BATCH) return;
    const frames = framesLike(first, this.#batch);
    if (!isWorthABatch(frames)) {
      for (const frame of frames) frame.opensAlone = true;
      return;
    }
    markTried(frames, key);
    key.openAll(frames, this.#workArea, noteOpened);
  }
}

function openAlone(frame: ReceivedFrame, key: TemporalKey): Span | undefined {
  const body = key.open(frame.mpdu, frame.header);
  return body && spanOf(body);
}

/** This frame, and those after it that look to be under the same key. */
function framesLike(first: ReceivedFrame, batch: readonly ReceivedFrame[]): ReceivedFrame[] {
  const { transmitter, receiver, isGroupAddressed } = first.header;
  const keyId = keyIdOf(first);
  const frames: ReceivedFrame[] = [];
  for (let index = batch.indexOf(first), frame; (frame = batch[index]); index++) {
    const { header } = frame;
    if (header.transmitter !== transmitter || frame.protection !== 'no-key' || frame.isCut)
      continue;
    const isSameLink = isGroupAddressed ? header.isGroupAddressed : header.receiver === receiver;
    if (isSameLink && keyIdOf(frame) === keyId) frames.push(frame);
  }
  return frames;
}

function isWorthABatch(frames: readonly ReceivedFrame[]): boolean {
  const longestWorthIt = frames.length * BYTES_FOR_A_FRAME;
  return (
    frames.length >= SMALLEST_BATCH &&
    frames.every(({ start, end }) => end - start <= longestWorthIt)
  );
}

function markTried(frames: readonly ReceivedFrame[], key: TemporalKey): void {
  for (let index = 0, frame; (frame = frames[index]); index++) {
    frame.earlyKey = key;
    frame.earlyBody.end = 0;
  }
}

function noteOpened(frame: ReceivedFrame, memory: Memory, start: number, end: number): void {
  frame.earlyBody.pointAt(memory, start, end);
}

function earlyBodyOf({ earlyBody }: ReceivedFrame): Span | undefined {
  return earlyBody.end > 0 ? earlyBody : undefined;
}
