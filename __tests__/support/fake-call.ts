import { ActorSystem } from '../../actors/kernel/actor-system.js';
import { defineActor } from '../../actors/kernel/subsystem.js';
import { realClock } from '../../io/kernel/real-clock.js';
import type { LinkInput, LinkOutput, PhoneAction } from '../../sim/bluetooth/hfp/events.js';
import { simGatewayMachine } from '../../sim/bluetooth/hfp/gateway.js';
import { fakeBluealsa } from './fake-bluealsa.js';
import { fileSoundCard } from './file-sound-card.js';
import { startPrivateBus } from './private-bus.js';

const PERIOD_MS = 20;
const SAMPLES_A_PERIOD = 16 * PERIOD_MS;

/**
 * All that a built daemon needs for a wideband call: a bus, a stand-in for BlueALSA 4.3 with the
 * simulated phone behind it, and a sound card. While the voice link is up, both ends send `sound()`.
 */
export async function fakeCallRig(folder: string, sound: () => number) {
  const bus = await startPrivateBus(folder);
  const bluealsa = await fakeBluealsa(bus.address, '4.3');
  const card = fileSoundCard(folder);
  const phone = new ActorSystem<PhoneAction | LinkInput | LinkOutput>(realClock());
  phone.add({
    name: 'calls',
    actors: [defineActor('gateway', simGatewayMachine, { flavour: 'android' })],
  });
  phone.send({ type: 'sim.gateway.link', up: true });
  bluealsa.commands.subscribe((line) => phone.send({ type: 'sim.gateway.command', line }));
  phone.bus.stream('sim.gateway.says').subscribe(({ lines }) => bluealsa.say(...lines));

  let sending: NodeJS.Timeout | undefined;
  const period = () => Int16Array.from({ length: SAMPLES_A_PERIOD }, sound);
  phone.bus.stream('sim.gateway.voice').subscribe(({ codec }) => {
    clearInterval(sending);
    bluealsa.setVoiceLink(codec && 'mSBC');
    if (!codec) return;
    sending = setInterval(() => {
      bluealsa.speak(period());
      card.speak(period());
    }, PERIOD_MS);
  });

  return {
    bluealsa,
    env: { DBUS_SYSTEM_BUS_ADDRESS: bus.address },
    config: `[telephone]\nphonebook = false\nspeaker = '${card.speaker}'\nmicrophone = '${card.microphone}'\n`,
    act: (action: PhoneAction) => phone.send(action),
    async stop() {
      await phone.stop();
      clearInterval(sending);
      await bluealsa.stop();
      await bus.stop();
      card.close();
    },
  };
}
