import type { MacAddress } from '../../../../../protocols/wifi/address.js';
import { MAX_LINKS } from '../../link-journal.js';

/** Which station an access point means by an association id, in frames to several at once. */
export class AssociationIds {
  readonly #stations = new Map<string, MacAddress>();

  get(accessPoint: MacAddress, aid: number): MacAddress | undefined {
    return this.#stations.get(`${accessPoint}:${aid}`);
  }

  learn(accessPoint: MacAddress, aid: number, station: MacAddress): void {
    const [oldest] = this.#stations.keys();
    if (oldest && this.#stations.size >= MAX_LINKS) this.#stations.delete(oldest);
    this.#stations.set(`${accessPoint}:${aid}`, station);
  }
}
