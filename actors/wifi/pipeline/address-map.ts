import type { MacAddress } from '../../../protocols/wifi/address.js';

const NONE = -1;

/** A map that remembers its last look-up: hashing 48 bits is slow, and frames come in runs. */
export class AddressMap<Value> {
  readonly #values = new Map<MacAddress, Value>();
  #lastAddress: MacAddress = NONE;
  #lastValue: Value | undefined;

  get size(): number {
    return this.#values.size;
  }

  get(address: MacAddress): Value | undefined {
    if (address !== this.#lastAddress) {
      this.#lastAddress = address;
      this.#lastValue = this.#values.get(address);
    }
    return this.#lastValue;
  }

  set(address: MacAddress, value: Value): void {
    this.#lastAddress = NONE;
    this.#values.set(address, value);
  }

  delete(address: MacAddress): void {
    this.#lastAddress = NONE;
    this.#values.delete(address);
  }

  values(): Iterable<Value> {
    return this.#values.values();
  }
}
