import type { Sockets } from '../../machines/bluetooth/profiles/sockets.js';
import type { Daemon } from '../daemon/daemon.js';

export async function start(daemon: Daemon): Promise<void> {
  const { bridge, config } = daemon;
  const isUsed = config.spp.ibus || config.hid.media_keys || config.hid.video_remote;
  // A simulation shows every machine, and actors of the user's own may drive these.
  if (!isUsed && !daemon.simulated && config.actors.length === 0) return;
  const [sockets, { connectProfiles }, { profilesSubsystem }] = await Promise.all([
    daemon.phone === 'sim' ? simulatedSockets(daemon) : bluezSockets(daemon),
    import('../../actors/bluetooth/pipeline/profiles/connect.js'),
    import('../../actors/bluetooth/profiles/subsystem.js'),
  ]);
  connectProfiles(bridge, sockets, config);
  bridge.add(profilesSubsystem(config));
}

async function bluezSockets({ bridge }: Daemon): Promise<Sockets> {
  const [{ bluezSystem }, { BluezSockets }] = await Promise.all([
    import('../../io/bluetooth/bluez/system.js'),
    import('../../io/bluetooth/profiles/bluez-sockets.js'),
  ]);
  return new BluezSockets(bluezSystem(bridge.clock));
}

async function simulatedSockets({ world }: Daemon): Promise<Sockets> {
  const { Air, CAR_ADDRESS } = await import('../../sim/bluetooth/profiles/air.js');
  return new Air(world).socketsOf(CAR_ADDRESS);
}
