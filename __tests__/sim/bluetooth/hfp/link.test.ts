import { expect } from '@jest/globals';

import { ActorSystem } from '../../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { SimulatedLink } from '../../../../sim/bluetooth/hfp/link.js';
import { hfpPortContract } from '../../../io/bluetooth/hfp/port-contract.js';

const address = '02:00:00:00:00:01';

hfpPortContract(() => {
  const clock = new VirtualClock();
  const until = (check) => {
    clock.advance(100);
    check();
  };
  const world = new ActorSystem(clock);
  const link = new SimulatedLink({ world, seed: 1 });
  const [events, commands] = [[], []];
  const say = (...lines: string[]) => world.send({ type: 'sim.gateway.says', lines });
  link.port.events.subscribe((event) => events.push(event));
  world.bus.traffic.subscribe(
    ({ event }) => event.type === 'sim.gateway.command' && commands.push(event.line),
  );
  world.send({ type: 'sim.profile', profile: 'hfp', address, up: true });
  say('+BRSF: 9', ...commands.map(() => 'OK'));
  link.port.commands['hfp.attach']({ address });
  until(() => expect(events).not.toEqual([]));

  const setVoice = (isOpen: boolean) =>
    world.send({ type: 'sim.gateway.voice', codec: isOpen ? 'cvsd' : undefined, audible: isOpen });
  return {
    port: link.port,
    events,
    address,
    until,
    phone: { say, setVoice, commands: () => commands },
  };
});
