import type { BridgeEvent } from '../../actors/events.js';

type Domain<Type> = Type extends `${infer Name}.${string}` ? `${Name}.*` : never;

/**
 * Events that users' programs may hear or send, so that they stay as they are. Those of the machines
 * in `dashbridge/machines` are public too, and need no entry.
 */
export const PUBLIC_EVENTS: readonly (BridgeEvent['type'] | Domain<BridgeEvent['type']>)[] = [
  'ibus.*',
  'module.*',
  'hfp.*',
  'music.*',
  'call.*',
  'assistant.*',
  'bluetooth.connect',
  'bluetooth.disconnect',
  'bluetooth.phone',
  'car.screen',
  'car.sound',
  'gap.modeChanged',
  'gap.name',
  'gap.roleChanged',
  'gap.rssi',
  'gap.services',
  'menu.chosen',
  'menu.page',
  'mqtt.publish',
  'pairing.close',
  'pairing.open',
  'phonebook.lookUp',
  'phonebook.read',
  'phonebook.refresh',
  'phonebook.state',
  'settings.change',
  'store.changed',
  'store.save',
  'system.stopping',
  'telephone.engaged',
  'vehicle.coding',
  'vehicle.daylight',
  'vehicle.doors',
  'vehicle.drivetrain',
  'vehicle.key',
  'vehicle.lamps',
  'vehicle.odometer',
  'vehicle.parking',
  'vehicle.remote',
  'vehicle.speed',
  'vehicle.temperature',
  'vehicle.time',
  'vehicle.trip',
  'video.key',
];
