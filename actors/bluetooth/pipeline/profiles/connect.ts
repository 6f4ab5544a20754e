import { filter, map } from 'rxjs';

import type { Sockets } from '../../../../machines/bluetooth/profiles/sockets.js';
import type { Bridge } from '../../../bridge.js';
import type { Config } from '../../../config.js';
import { ibusTapPort } from './ibus-tap-port.js';
import { type ProfilesPort, profilesPort } from './profiles-port.js';
import { IBUS_SERVICE } from '../../profiles/subsystem.js';

/** Connects the ports that `profilesSubsystem` needs. */
export function connectProfiles(bridge: Bridge, sockets: Sockets, config: Config): ProfilesPort {
  const port = profilesPort(sockets, bridge);
  bridge.connect('profiles', port);
  if (config.spp.ibus) {
    const readers = port.streams.opened.pipe(
      filter(({ server }) => server === IBUS_SERVICE.server),
      map(({ socket }) => socket),
    );
    bridge.connect('ibusReaders', ibusTapPort(readers));
  }
  return port;
}
