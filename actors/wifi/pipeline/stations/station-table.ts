import type { MacAddress } from '../../../../protocols/wifi/address.js';
import type { TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';
import { AddressMap } from '../address-map.js';
import type { ReceiverContext } from '../receiver-context.js';
import { SequenceCounters } from './sequence-counters.js';
import { type Downstream, Station } from './station.js';

/** Stands for all stations at once, for the group frames that an interface sends. */
export interface BroadcastEntry {
  /** Just past the stations' indexes. */
  readonly index: number;
  readonly sequences: SequenceCounters;
  key: TemporalKey | undefined;
}

export class StationTable {
  readonly broadcast: BroadcastEntry;
  readonly counters = { refusedStations: 0 };
  readonly #stations = new AddressMap<Station>();

  constructor(
    private readonly context: ReceiverContext,
    private readonly downstream: Downstream,
  ) {
    const index = context.settings.maxStations;
    this.broadcast = { index, sequences: new SequenceCounters(), key: undefined };
  }

  get(address: MacAddress): Station | undefined {
    return this.#stations.get(address);
  }

  all(): Station[] {
    return [...this.#stations.values()];
  }

  /** Finds or makes an entry. In a full table the oldest closed one gives way, if there is one. */
  register(address: MacAddress): Station | undefined {
    const known = this.get(address);
    if (known) return known;
    const journal = this.context.journals.of(address, this.context.address);
    const index = journal && this.#freeIndex();
    if (!journal || index === undefined) {
      this.counters.refusedStations++;
      return undefined;
    }
    const station = new Station(this.context, this.downstream, index, journal);
    this.#stations.set(address, station);
    return station;
  }

  #freeIndex(): number | undefined {
    if (this.#stations.size < this.context.settings.maxStations) return this.#stations.size;
    const closed = this.all().find(({ port }) => port === 'closed');
    if (!closed) return undefined;
    closed.stop();
    this.#stations.delete(closed.address);
    return closed.index;
  }
}
