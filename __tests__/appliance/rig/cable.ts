import assert from 'node:assert/strict';
import type { Socket } from 'node:net';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { parseConfig } from '../../../actors/parse-config.js';
import { NO_BYTES, readFrames } from '../../../protocols/ibus/framer.js';
import { toHex } from '../../../protocols/kernel/hex.js';
import { simulateCar } from '../../../sim/car/simulation.js';
import { eventually } from './patience.js';
import { serve } from './sockets.js';

const TICK_MS = 100;
/** A real radio waits 100 ms. It asks nothing else meanwhile, and a restart may lose its question. */
const PATIENCE_MS = 20_000;
const ANNOUNCE = '18 04 FF 02 01 E0';

/**
 * A simulated car at the far end of QEMU's USB serial adapter. That ignores speed and parity, and
 * a guest can stand still for seconds, so frames cross whole and with no echo: bus timing is not tested.
 */
export async function carOnCable(path: string, model: string) {
  const clock = new VirtualClock();
  const world = new ActorSystem(clock);
  const config = parseConfig({ sim: { car: model, demo: false } });
  const stage = { config, world, bridge: { connect: () => undefined }, seed: 1 };
  const car = simulateCar(stage, { patienceMs: PATIENCE_MS });
  setInterval(() => clock.advance(TICK_MS), TICK_MS).unref();

  let cable: Socket | undefined;
  const fromBridge: { at: number; hex: string }[] = [];
  world.bus.stream('ibus.send').subscribe(({ frame }) => cable?.write(frame));
  await serve(path, (socket) => {
    let pending = NO_BYTES;
    cable = socket.on('data', (chunk) => {
      const framing = readFrames(pending, chunk);
      pending = framing.pending;
      for (const frame of framing.frames) {
        fromBridge.push({ at: performance.now(), hex: toHex(frame) });
        car.bus.send(frame);
      }
    });
  });

  return {
    car,
    /** The host's time of the bridge's first announce after a given one. */
    announced: (since: number) =>
      eventually(
        () =>
          fromBridge.find(({ at, hex }) => at > since && hex === ANNOUNCE)?.at ??
          assert.fail('The bridge has not announced itself'),
      ),
  };
}
