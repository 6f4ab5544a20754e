import {
  mqttLinkMachine,
  mqttRemoteControlMachine,
  mqttReporterMachine,
} from '../../machines/mqtt/catalogue.js';
import type { Config } from '../config.js';
import { defineActor, type Subsystem } from '../kernel/subsystem.js';

export function mqttSubsystem({ mqtt }: Config): Subsystem {
  const { prefix, commands } = mqtt;
  const discoveryPrefix = mqtt.discovery ? mqtt.discovery_prefix : null;
  const actors = [
    defineActor('mqttLink', mqttLinkMachine),
    defineActor('mqttReporter', mqttReporterMachine, { prefix, discoveryPrefix, commands }),
    defineActor('mqttRemoteControl', mqttRemoteControlMachine, { allowed: commands }),
  ];
  return { name: 'mqtt', actors: mqtt.url === undefined ? [] : actors };
}
