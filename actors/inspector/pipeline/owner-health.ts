import { RIVALS } from '../../../protocols/ibus/rivals.js';
import type { Problem } from '../../../protocols/inspector/owner.js';
import type { Bridge } from '../../bridge.js';

const DOCTOR = '"dashbridge doctor" on the Pi';

/** A port's messages give the cause, a semicolon, and often the remedy. */
function problemIn(what: string, message: string | undefined, otherwise: string): Problem {
  const [cause, ...remedy] = message?.split('; ') ?? [];
  return { fault: cause ? `${what}: ${cause}` : what, remedy: remedy.join('; ') || otherwise };
}

function adapterProblems(bridge: Bridge): Problem[] {
  if ((bridge.latest('ibus.state')?.state ?? 'unplugged') !== 'unplugged') return [];
  const { context } = (bridge.actor('ibusAdapter')?.ref?.getSnapshot() ?? {}) as {
    context?: { fault?: string | null };
  };
  const remedy = `plug it in, or run ${DOCTOR} to find its port`;
  return [problemIn('The I-Bus adapter is not open', context?.fault ?? undefined, remedy)];
}

function soundProblems(bridge: Bridge): Problem[] {
  const { problem } = bridge.latest('bluetooth.adapter') ?? {};
  const { cause } = bridge.latest('speaker.silence') ?? {};
  const checkCard = `check the sound card and bluetooth.alsa_device, or run ${DOCTOR}`;
  return [
    ...(problem ? [problemIn('Bluetooth is not available', problem, `run ${DOCTOR}`)] : []),
    ...(cause ? [problemIn('The music cannot be heard', cause, checkCard)] : []),
  ];
}

/**
 * All that fails `/healthz`, and what only spoils the drive, each with what the owner can do.
 * `deviceFaults` are those of the serial device, which the bridge itself cannot see.
 */
export function ownerProblems(bridge: Bridge, deviceFaults: string[] = []): Problem[] {
  const rivals = (bridge.latest('car.rivals')?.rivals ?? []).map((name) => RIVALS[name]);
  const down = bridge.actors().filter(({ ref }) => !ref);
  return [
    ...adapterProblems(bridge),
    ...deviceFaults.map((fault) => problemIn('The car is not heard', fault, `run ${DOCTOR}`)),
    ...soundProblems(bridge),
    ...rivals.map(({ fault, remedy }) => ({ fault, remedy })),
    ...down.map(({ id, lastError }) => ({
      fault: `${id} has crashed: ${lastError ?? ''}`,
      remedy: 'it restarts by itself; if this goes on, save a masked recording and report it',
    })),
  ];
}
