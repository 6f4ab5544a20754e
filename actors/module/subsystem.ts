import {
  moduleFirmwareMachine,
  moduleHotspotMachine,
  moduleLinkMachine,
  moduleSleepMachine,
  moduleSocketMachine,
  moduleStationMachine,
} from '../../machines/module/catalogue.js';
import type { Hotspot, Network } from '../../protocols/module/calls.js';
import type { Config } from '../config.js';
import type { BridgeEvent } from '../events.js';
import { defineActor, defineFamily, type Subsystem } from '../kernel/subsystem.js';

export const LINK_ACTOR = 'module.link';
const MAX_HOST_SOCKETS = 32;

/** What the host sets a Wi-Fi module up to do. */
export interface HostSettings {
  network?: Network;
  hotspot?: Hotspot;
  /** Whether to join again after losing the network. Default: true. */
  autoReconnect?: boolean;
  /** Whether sockets fetch what they receive by themselves. Default: true. */
  fetchesData?: boolean;
  /** Whether to probe before the first call, in case an earlier host is still owed an answer. Default: false. */
  probesFirst?: boolean;
}

/** The link alone sends nothing of its own while the module answers. */
export const linkSubsystem: Subsystem<BridgeEvent> = {
  name: 'module',
  actors: [defineActor(LINK_ACTOR, moduleLinkMachine, { probesFirst: false })],
};

export function hostSubsystem(settings: HostSettings): Subsystem<BridgeEvent> {
  const {
    network,
    hotspot,
    autoReconnect = true,
    fetchesData = true,
    probesFirst = false,
  } = settings;
  return {
    name: 'module',
    actors: [
      defineActor(LINK_ACTOR, moduleLinkMachine, { probesFirst }),
      defineActor('module.station', moduleStationMachine, { network, autoReconnect }),
      defineActor('module.hotspot', moduleHotspotMachine, { hotspot }),
      defineActor('module.sleep', moduleSleepMachine),
      defineActor('module.firmware', moduleFirmwareMachine),
      defineFamily(
        'module.socket',
        moduleSocketMachine,
        { key: 'socket', startsOn: ['module.socketOpened'], limit: MAX_HOST_SOCKETS },
        { fetchesData },
      ),
    ],
    retained: [
      'module.link',
      'module.autoReconnect',
      'module.station.wanted',
      'module.hotspot.wanted',
      'module.sleep.wanted',
      { type: 'module.socketOpened', key: 'socket' },
      { type: 'module.socket.addressed', key: 'socket' },
    ],
  };
}

export function moduleSubsystem({ module }: Config): Subsystem<BridgeEvent> {
  const { ssid, password, hotspot_ssid, hotspot_password, hotspot_channel } = module;
  return hostSubsystem({
    network: ssid === undefined ? undefined : { ssid, password },
    hotspot:
      hotspot_ssid === undefined
        ? undefined
        : { ssid: hotspot_ssid, password: hotspot_password, channel: hotspot_channel },
    autoReconnect: module.auto_reconnect,
    probesFirst: true,
  });
}
