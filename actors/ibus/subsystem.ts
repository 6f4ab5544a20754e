import {
  ibusAdapterMachine,
  ibusReceiverMachine,
  transceiverMachine,
} from '../../machines/ibus/catalogue.js';
import { parseAddress } from '../../protocols/ibus/address.js';
import type { Config } from '../config.js';
import type { BridgeEvent } from '../events.js';
import { defineActor, type Subsystem } from '../kernel/subsystem.js';
import { ibusFeed } from './pipeline/feed.js';

export function ibusSubsystem({ ibus }: Pick<Config, 'ibus'>): Subsystem<BridgeEvent> {
  const sources = ibus.sources?.flatMap((name) => parseAddress(name) ?? []) ?? null;
  return {
    name: 'ibus',
    actors: [
      defineActor('ibusAdapter', ibusAdapterMachine),
      defineActor('ibusReceiver', ibusReceiverMachine),
      defineActor('transceiver', transceiverMachine, { cts: ibus.cts, sources }),
    ],
    feed: ibusFeed,
    retained: ['ibus.state'],
  };
}
