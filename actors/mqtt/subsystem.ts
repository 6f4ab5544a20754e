import {
  mqttLinkMachine,
  mqttRemoteControlMachine,
  mqttReporterMachine,
} from '../../machines/mqtt/catalogue.js';
import type { Config } from '../config.js';
import type { BridgeEvent } from '../events.js';
import { type ActorDefinition, defineActor, type Subsystem } from '../kernel/subsystem.js';

export function mqttSubsystem({ mqtt }: Config): Subsystem<BridgeEvent> {
  const { prefix, commands } = mqtt;
  const discoveryPrefix = mqtt.discovery ? mqtt.discovery_prefix : null;
  const actors: ActorDefinition<BridgeEvent>[] = [
    defineActor('mqttLink', mqttLinkMachine),
    defineActor('mqttReporter', mqttReporterMachine, { prefix, discoveryPrefix, commands }),
    defineActor('mqttRemoteControl', mqttRemoteControlMachine, { allowed: commands }),
  ];
  return { name: 'mqtt', actors: mqtt.url === undefined ? [] : actors };
}
