import type { Readable, Writable } from 'node:stream';

import type { StackPort } from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';

/** A stack's port, and its sound. Sound is bulk data, so it never travels on the bus. */
export interface BluetoothStack extends StackPort {
  /** What a phone plays: 16-bit samples, at the rate and with the channels of its codec. */
  audioInput(address: Address): Promise<Readable>;
  /**
   * Takes sound for headphones, in the form given by `a2dpSource.setFormat`. A write fails unless
   * it comes between `a2dpSource.start` and `a2dpSource.suspend`.
   */
  audioOutput(address: Address): Writable;
}
