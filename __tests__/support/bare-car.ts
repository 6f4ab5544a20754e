import { simulatedBridge, type SimulatedBridgeOptions } from '../../sim/simulated-bridge.js';

/** The first byte of a cluster's coding: its kind, and British English. */
export const CLUSTER = { high: '01', e46: '41' };

/** The bridge and a phone on a wire where only the frames of the test are heard. */
export function bareCar(options: Omit<SimulatedBridgeOptions, 'car'> = {}) {
  const { bridge, car, clock, phone } = simulatedBridge({ strict: true, ...options, car: 'bare' });
  const { bus } = car;
  const warnings = [];
  bridge.bus.register('system.notice', ({ level, message }) => {
    if (level === 'warn') warnings.push(message);
  });

  /** Says each frame, 100 ms apart; a number waits that long. Gives what the bridge sent meanwhile. */
  function play(...steps: (string | number)[]) {
    const start = clock.now();
    for (const step of steps) {
      if (typeof step === 'string') bus.say(step);
      clock.advance(typeof step === 'string' ? 100 : step);
    }
    return bus.frames.filter(({ from, time }) => from === 'bridge' && time > start);
  }

  const rig = {
    ...{ bridge, bus, clock, phone, warnings, play },
    owner: () => bridge.latest('car.screen')?.owner,
    /** Turns the key to position 2, with time for the phone to connect. */
    start(cluster = CLUSTER.high, ...wakeUpFrames: string[]) {
      bus.reply('18 80 14', `80 BF 15 ${cluster} 04 00 42`);
      play(500, '80 BF 11 01', ...wakeUpFrames, '80 BF 11 03', '68 18 01', 6_000);
      return rig;
    },
    fitMid() {
      bus.reply('68 C0 01', 'C0 BF 02 00');
      return rig;
    },
    /** A late MK4. The part number is made up. */
    fitNavigation() {
      bus.reply('68 3B 01', '3B BF 02 40');
      bus.reply('68 7F 01', '7F BF 02 40');
      bus.reply('3F 3B 00', '3B 3F A0 "0000000100706000000000000001080"');
      bus.reply('3F 3B 11', '3B 3F A0 "BMWC01S" 00 00');
      return rig;
    },
  };
  return rig;
}

/** The texts among these frames that go to a module. */
export const textsTo = (dst: number, frames) =>
  frames.flatMap(({ message }) => ('text' in message && message.dst === dst ? [message.text] : []));
