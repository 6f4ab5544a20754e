import {
  ibusAdapterMachine,
  ibusReceiverMachine,
  transceiverMachine,
} from '../../machines/ibus/catalogue.js';
import { parseAddress } from '../../protocols/ibus/address.js';
import type { Config } from '../config.js';
import { defineActor, type Subsystem } from '../kernel/subsystem.js';

export function ibusSubsystem({ ibus }: Pick<Config, 'ibus'>): Subsystem {
  const sources = ibus.sources?.flatMap((name) => parseAddress(name) ?? []) ?? null;
  return {
    name: 'ibus',
    actors: [
      defineActor('ibusAdapter', ibusAdapterMachine),
      defineActor('ibusReceiver', ibusReceiverMachine),
      defineActor('transceiver', transceiverMachine, { cts: ibus.cts, sources }),
    ],
    retained: ['ibus.state'],
  };
}
