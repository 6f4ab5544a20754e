import type { BridgeEvent } from './events.js';
import { ActorSystem } from './kernel/actor-system.js';
import type { Clock } from './kernel/clock.js';

export type Bridge = ActorSystem<BridgeEvent>;

/** The saved state is a fact that every later subsystem is told. */
export const storeSubsystem = { name: 'store', actors: [], retained: ['store.changed'] };

/** A bridge with no ports or actors yet. */
export function createBridge(clock: Clock): Bridge {
  const bridge = new ActorSystem<BridgeEvent>(clock);
  bridge.add(storeSubsystem);
  return bridge;
}
