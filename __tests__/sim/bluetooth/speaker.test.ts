import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { SimulatedSpeaker } from '../../../sim/bluetooth/speaker.js';
import { speakerPortContract } from '../../io/bluetooth/speaker-contract.js';

speakerPortContract(() => {
  const clock = new VirtualClock();
  const events = [];
  let isStreaming = false;
  const speaker = new SimulatedSpeaker(clock, () => isStreaming);
  speaker.port.events.subscribe((event) => events.push(event));
  return {
    port: speaker.port,
    events,
    isHeard: () => speaker.plays('00:11:22:33:44:55'),
    setCard: (state) => speaker.setCard(state),
    killPlayer: () => speaker.killPlayer(),
    hangPlayer: () => speaker.hangPlayer(),
    setStreaming(on) {
      isStreaming = on;
      speaker.reviewSoon();
    },
    until(check) {
      clock.advance(1_000);
      check();
    },
  };
});
