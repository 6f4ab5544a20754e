import { transceiverMachine } from '../../../machines/ibus/catalogue.js';
import type { ServiceStatus } from '../../../protocols/appliance/service-status.js';
import { addressName } from '../../../protocols/ibus/address.js';
import type { Bridge } from '../../bridge.js';

export type CarStatus = Pick<
  ServiceStatus,
  'bus' | 'framesReceived' | 'echo' | 'rivals' | 'modules' | 'variants'
>;

/** Starts noting who speaks. Returns the function that reads what the bridge knows of the car. */
export function watchCar(bridge: Bridge): () => CarStatus {
  const speakers = new Set<number>();
  bridge.bus.stream('ibus.traffic').subscribe(({ kind, frame }) => {
    if (kind === 'received') speakers.add(frame[0] ?? 0);
  });

  return () => {
    const isUp = bridge.actor('transceiver')?.ref !== undefined;
    const transceiver = isUp ? bridge.snapshot('transceiver', transceiverMachine) : undefined;
    const displays = bridge.latest('car.displays');
    return {
      bus: bridge.latest('ibus.state')?.state ?? 'unplugged',
      framesReceived: transceiver?.context.counters.received ?? 0,
      echo: transceiver?.value.echo ?? 'unknown',
      rivals: bridge.latest('car.rivals')?.rivals ?? [],
      modules: [...speakers].map(addressName).sort(),
      variants: {
        display: displays?.detected ? displays.kind : null,
        layout: displays?.kind === 'monitor' ? displays.layout : null,
        ...bridge.latest('vehicle.modules')?.modules,
      },
    };
  };
}
