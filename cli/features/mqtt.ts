import { mqttSubsystem } from '../../actors/mqtt/subsystem.js';
import { brokerPort } from '../../io/mqtt/broker-port.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config }: Daemon): void {
  const { url } = config.mqtt;
  if (url === undefined) return;
  bridge.connect('broker', brokerPort({ ...config.mqtt, url }));
  bridge.add(mqttSubsystem(config));
}
