import { Subject } from 'rxjs';

import type { NetworkEvent, NetworkPort } from '../../machines/module/ports.js';

/** For a simulated module that was given no sockets: whatever it tries fails at once. */
export function noNetwork(): NetworkPort {
  const events = new Subject<NetworkEvent>();
  const refuse = ({ handle }: { handle: string }): void =>
    events.next({
      type: 'net.failed',
      handle,
      cause: 'this simulation has no network; give it hostNetwork()',
    });
  const ignore = (): void => undefined;
  return {
    events,
    commands: {
      'net.connect': refuse,
      'net.listen': refuse,
      'net.bind': refuse,
      'net.send': refuse,
      'net.fetch': refuse,
      'net.mqttConnect': refuse,
      'net.mqttPublish': refuse,
      'net.resume': ignore,
      'net.close': ignore,
    },
    close: ignore,
  };
}
