import type { Bridge } from '../../actors/bridge.js';
import type { Config } from '../../actors/config.js';
import type { Subsystem } from '../../actors/kernel/subsystem.js';
import type { Circumstances } from '../../actors/subsystems.js';
import type { Route } from '../../io/inspector/route.js';
import type { SoundCard } from '../../io/kernel/sound-card.js';
import type { Stage } from '../../sim/stage.js';

/** What a feature is given to start with. A stage too: simulators plug into it as it is. */
export interface Daemon extends Stage, Circumstances {
  readonly bridge: Bridge;
  /** Undefined in a simulation that was given none: it must leave the real state alone. */
  readonly stateDir: string | undefined;
  /** What relative paths in the config start from. */
  readonly configFolder: string;
  readonly log: { readonly suppressed: number };
  /** Whatever plays sound claims this first. */
  readonly soundCard: SoundCard;
  /** Further GET routes by path, served whenever the inspector listens. */
  readonly routes: Map<string, Route>;
  /** Shuts down, and starts afresh with this config. */
  readonly restart: (config: Config) => void;
  /** Runs at shutdown, after the actors have stopped, last registered first. */
  readonly onStop: (cleanUp: () => void | Promise<void>) => void;
}

/** A part of the daemon. Its file is the one place that chooses between its real and simulated ports. */
export interface Feature {
  start(daemon: Daemon): void | Promise<void>;
}

export function withoutPorts(subsystem: (config: Config) => Subsystem): Feature {
  return { start: ({ bridge, config }) => bridge.add(subsystem(config)) };
}
