import type { BridgeEvent } from './events.js';
import { ActorSystem } from './kernel/actor-system.js';
import type { Clock } from './kernel/clock.js';
import type { ActorDefinition, Subsystem } from './kernel/subsystem.js';

/** The actor system whose bus carries the bridge's events. */
export type Bridge = ActorSystem<BridgeEvent>;

/** The saved state is a fact that every later subsystem is told. */
export const storeSubsystem: Subsystem<BridgeEvent> = {
  name: 'store',
  actors: [],
  retained: ['store.changed'],
};

/** For a list of actors: this one, if the config asks for it. */
export function onlyIf(isWanted: unknown, actor: ActorDefinition<BridgeEvent>): (typeof actor)[] {
  return isWanted ? [actor] : [];
}

/** A bridge with no ports or actors yet. */
export function createBridge(clock: Clock): Bridge {
  const bridge = new ActorSystem<BridgeEvent>(clock);
  bridge.add(storeSubsystem);
  return bridge;
}
