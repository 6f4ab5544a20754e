import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Received, Send } from '../../machines/ibus/events.js';
import { encodeMessage, type IbusMessage } from '../../protocols/ibus/message.js';
import { fromHex } from '../../protocols/kernel/hex.js';
import { seededRandom } from '../../protocols/kernel/random.js';
import { SimulatedAdapter } from './adapter.js';
import { type BusFrame, ModulesPort } from './modules-port.js';
import { Wire } from './wire.js';

export interface SimulatedBus {
  readonly adapter: SimulatedAdapter;
  /** The latest frames that arrived whole, oldest first. */
  readonly frames: readonly BusFrame[];
  /** Sends as a module of the car would, at the next gap. A string is hex, with its checksum. */
  send(frame: string | Uint8Array | IbusMessage): void;
  /** Puts bytes on the wire at once, over whatever is there: these, or so many random ones. */
  noise(bytes: string | number): void;
}

/** A wire with the world's modules on one side, and an adapter for the bridge on the other. */
export function simulateBus(world: ActorSystem, seed: number): SimulatedBus {
  const wire = new Wire(world.clock);
  const adapter = new SimulatedAdapter(wire);
  const modules = new ModulesPort(wire, world.clock);
  const random = seededRandom(seed);
  world.connect<Received, Send>('wire', modules);
  return {
    adapter,
    frames: modules.log,
    send(frame) {
      if (typeof frame === 'string') modules.send(fromHex(frame));
      else modules.send('type' in frame ? encodeMessage(frame) : frame);
    },
    noise(bytes) {
      const noise =
        typeof bytes === 'string'
          ? fromHex(bytes)
          : Uint8Array.from({ length: bytes }, () => random() * 256);
      wire.transmit('noise', noise);
    },
  };
}
