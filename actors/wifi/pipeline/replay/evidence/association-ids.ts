import type { MacAddress } from '../../../../../protocols/wifi/address.js';
import { MAX_LINKS } from '../../link-journal.js';

/** Which station an access point means by an association id, in frames to several at once. */
export class AssociationIds {
  readonly #byAccessPoint = new Map<MacAddress, Map<number, MacAddress>>();
  #count = 0;

  get(accessPoint: MacAddress, aid: number): MacAddress | undefined {
    return this.#byAccessPoint.get(accessPoint)?.get(aid);
  }

  /** Those whose id is known. */
  stationsOf(accessPoint: MacAddress): MacAddress[] {
    return [...(this.#byAccessPoint.get(accessPoint)?.values() ?? [])];
  }

  learn(accessPoint: MacAddress, aid: number, station: MacAddress): void {
    if (this.get(accessPoint, aid) === undefined && ++this.#count > MAX_LINKS) {
      this.#byAccessPoint.clear();
      this.#count = 1;
    }
    const stations = this.#byAccessPoint.get(accessPoint) ?? new Map<number, MacAddress>();
    this.#byAccessPoint.set(accessPoint, stations.set(aid, station));
  }
}
