import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Received, Send } from '../../machines/ibus/events.js';
import { encodeMessage, type IbusMessage } from '../../protocols/ibus/message.js';
import { fromHex } from '../../protocols/kernel/hex.js';
import { seededRandom } from '../../protocols/kernel/random.js';
import { SimulatedAdapter } from './adapter.js';
import { type BusFrame, ModulesPort } from './modules-port.js';
import { bytesOf, frameOf, startsWith } from './shorthand.js';
import { Wire } from './wire.js';

/** The simulated I-Bus, as a test speaks and listens on it. */
export interface SimulatedBus {
  readonly adapter: SimulatedAdapter;
  /** The latest frames that arrived whole, oldest first. */
  readonly frames: readonly BusFrame[];
  /** Sends as a module of the car would, at the next gap. A string is hex, with its checksum. */
  send(frame: string | Uint8Array | IbusMessage): void;
  /**
   * Sends frames in order, as modules of the car would. Length and checksum may be left out, and
   * text may be quoted.
   *
   * @example
   * bus.say('80 BF 11 03', '68 C0 23 40 20 "CD 1-01"');
   */
  say(...frames: string[]): void;
  /**
   * Scripts a module: says the answers after each frame that starts with `request`, or whose whole
   * hex a pattern matches. Returns the function that ends it.
   *
   * @example
   * bus.reply('18 80 10', '80 BF 11 03'); // the cluster, asked for the ignition
   */
  reply(request: string | RegExp, ...answers: string[]): () => void;
  /** Puts bytes on the wire at once, over whatever is there: these, or so many random ones. */
  noise(bytes: string | number): void;
}

function matcherFor(request: string | RegExp): (hex: string) => boolean {
  if (typeof request !== 'string') return (hex) => hex.search(request) >= 0;
  const start = bytesOf(request);
  return (hex) => startsWith(fromHex(hex), start);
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
    say(...frames) {
      for (const frame of frames.map(frameOf)) modules.send(frame);
    },
    reply(request, ...answers) {
      const frames = answers.map(frameOf);
      const isRequest = matcherFor(request);
      const script = modules.arrivals.subscribe(({ hex }) => {
        if (isRequest(hex)) for (const frame of frames) modules.send(frame);
      });
      return () => script.unsubscribe();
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
