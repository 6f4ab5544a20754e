import type { Bridge } from '../actors/bridge.js';
import type { Config } from '../actors/config.js';
import type { ActorSystem } from '../actors/kernel/actor-system.js';

/** Where a simulator is set up. It adds its actors to the world, and connects its ports to the bridge. */
export interface Stage {
  readonly config: Config;
  /** The other parties: a system of their own on the bridge's clock, with a bus of their own. */
  readonly world: ActorSystem;
  /** Only to plug into. A simulator never reads the bridge's state. */
  readonly bridge: Pick<Bridge, 'connect'>;
  /** For every random choice, so that a run can be repeated. */
  readonly seed: number;
}
