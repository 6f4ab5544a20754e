import { powerMachine } from '../../machines/appliance/power.js';
import type { Config } from '../config.js';
import type { BridgeEvent } from '../events.js';
import { type ActorDefinition, defineActor, type Subsystem } from '../kernel/subsystem.js';

export function powerSubsystem({ power }: Config): Subsystem<BridgeEvent> {
  const actor: ActorDefinition<BridgeEvent> = defineActor('power', powerMachine, {
    delayMs: power.delay_s * 1000,
    unpluggedMs: power.unplugged_s * 1000,
  });
  return { name: 'power', actors: (power.enable_line ?? power.sleep_command) ? [actor] : [] };
}
