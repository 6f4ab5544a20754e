import { sleep } from '../../../../actors/kernel/clock.js';
import { SUPERVISION_TIMEOUT_MS } from '../../../../sim/bluetooth/device.js';
import { simulatedBluetooth } from '../../../../sim/bluetooth/profiles/simulation.js';
import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';

const STEP_MS = 10;
const HANG_LIMIT_MS = 200_000;

/** Lets virtual time run while `work` does, so that a test can simply await. */
export async function running(clock: VirtualClock, work: () => Promise<unknown>) {
  let isOver = false;
  const outcome = work().finally(() => (isOver = true));
  outcome.catch(() => undefined);
  for (let passed = 0; !isOver; passed += STEP_MS) {
    if (passed > HANG_LIMIT_MS) throw new Error('It still waits, after minutes of virtual time');
    await clock.advanceAsync(STEP_MS);
  }
  await outcome;
}

/** The rig of the contracts, on the simulated stack. */
export function simulatedRig() {
  const clock = new VirtualClock();
  const simulation = simulatedBluetooth(clock);
  const { bluetooth, phone, peer, openHandles } = simulation;
  return {
    ...{ clock, simulation, bluetooth, phone },
    peer: peer(phone),
    address: phone.address,
    handles: openHandles,
    until: async (check) => {
      await sleep(clock, 1_500);
      check();
    },
    stalls: () => sleep(clock, 10_000),
    vanish: () => phone.leave(),
    async reappear() {
      await sleep(clock, SUPERVISION_TIMEOUT_MS);
      phone.return();
    },
  };
}
