import { describe, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { addDevice, addHeadset, addPlayer } from '../../../sim/bluetooth/handles.js';
import { HEADPHONES, PHONE } from '../../../sim/bluetooth/identities.js';
import { Radio } from '../../../sim/bluetooth/stack/radio.js';
import { simulatedStack } from '../../../sim/bluetooth/stack/stack.js';
import { headphonesContract, phoneContract } from '../../support/bluetooth-stack-contract.js';
import { loudFrames } from '../../support/tone.js';

function beside(identity) {
  const clock = new VirtualClock();
  const world = new ActorSystem(clock);
  const radio = new Radio(world);
  const stack = simulatedStack(radio);
  const device = addDevice(world, radio, 'device', identity, false);

  async function until(check) {
    for (let steps = 0; ; steps++) {
      try {
        return check();
      } catch (error) {
        if (steps === 1_000) throw error;
        clock.advance(20);
        await new Promise(setImmediate);
      }
    }
  }
  return { world, device, side: { stack, address: identity.address, until } };
}

describe('the simulated stack, with a phone', () =>
  phoneContract(test, async () => {
    const { world, device, side } = beside(PHONE);
    const player = addPlayer(world, 'device', PHONE.address, false);
    const pair = () =>
      new Promise((resolve) => {
        world.bus.stream('peer.paired').subscribe(({ error }) => resolve(!error));
        device.pair();
      });
    const trackNumber = () => player.trackNumber;
    return { ...side, peer: { pair, play: player.play, trackNumber, vanish: device.leave } };
  }));

describe('the simulated stack, with headphones', () => {
  headphonesContract(test, async () => {
    const { world, side } = beside(HEADPHONES);
    const controls = addHeadset(world, 'device', HEADPHONES.address);
    let heard = 0;
    const listen = () =>
      side.stack.played.subscribe(({ samples }) => (heard += loudFrames(Buffer.from(samples))));
    return { ...side, peer: { listen, heard: () => heard, pause: () => controls.tap('pause') } };
  });
});
