import type { MacAddress } from '../../../protocols/wifi/address.js';
import type { Security } from '../../../protocols/wifi/elements.js';

const MAX_NETWORKS = 4096;

export interface KnownNetwork {
  ssid?: string | undefined;
  security?: Security | undefined;
  /** The Privacy bit, which without a security element means WEP. */
  isPrivate?: boolean;
}

/** What beacons, probe responses and association requests tell of each access point. */
export class NetworkDirectory {
  readonly #networks = new Map<MacAddress, KnownNetwork>();

  get(address: MacAddress): KnownNetwork | undefined {
    return this.#networks.get(address);
  }

  /** A name, once known, outlasts a hidden network's nameless beacons. */
  learn(address: MacAddress, news: KnownNetwork): void {
    const known = this.#networks.get(address);
    this.#networks.delete(address);
    this.#networks.set(address, { ...known, ...news, ssid: news.ssid ?? known?.ssid });
    if (this.#networks.size <= MAX_NETWORKS) return;
    const [longestSilent = address] = this.#networks.keys();
    this.#networks.delete(longestSilent);
  }
}
