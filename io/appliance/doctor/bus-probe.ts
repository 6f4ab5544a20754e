import type { Clock } from '../../../actors/kernel/clock.js';
import type { SerialPort } from '../../../machines/kernel/serial-port.js';
import { Address } from '../../../protocols/ibus/address.js';
import { encodeMessage } from '../../../protocols/ibus/message.js';
import { rivalNames, RIVALS } from '../../../protocols/ibus/rivals.js';
import { toHex } from '../../../protocols/kernel/hex.js';
import { BusListener } from '../bus-listener.js';
import { type Finding, verdicts } from './finding.js';

/** A question that changes nothing in the car. */
const PROBE = encodeMessage({ type: 'ignitionRequest', src: Address.CDC, dst: Address.IKE });
/** As the radio and the wheel ask for their changer and their telephone. */
const PINGS = [
  encodeMessage({ type: 'ping', src: Address.RAD, dst: Address.CDC }),
  encodeMessage({ type: 'ping', src: Address.MFL, dst: Address.TEL }),
];
const PARKED = 'a frame from us would keep a parked car awake';
const PROBE_TRIES = 3;
const ECHO_WAIT_MS = 400;

export function isOwnProbe(frame: Uint8Array): boolean {
  return [PROBE, ...PINGS].some((own) => toHex(own) === toHex(frame));
}

export const NO_ECHO = verdicts('Echo').warning(
  'our own frame did not come back, so collisions will go unnoticed',
  "Check the transmit wire and the transceiver's enable pin. Some adapters never echo, and still work.",
);

export function silentBus(listenMs: number): Finding {
  return verdicts('Bus traffic').fault(
    `nothing was heard in ${listenMs / 1000} s`,
    "Turn the key to position 2, and check the adapter's 12 V, ground and bus wires.",
  );
}

/** Opens the port, listens for the car, and only if the car is talking tries for an echo and looks for rivals. */
export async function checkBus(
  clock: Clock,
  port: SerialPort<'serial'>,
  path: string,
  listenMs: number,
  handsFree = true,
): Promise<Finding[]> {
  const { ok, skipped, fault } = verdicts('Serial port');
  const listener = new BusListener(clock, port);
  try {
    await listener.open();
    if (listener.refusal?.fault === 'busy')
      return [
        skipped(`${path} is in use; to check the bus, first run sudo systemctl stop dashbridge`),
      ];
    if (!listener.opened) {
      const [cause = '', remedy = ''] = (
        listener.refusal?.reason ?? `${path} does not open: plug the adapter in again`
      ).split(/: (?=[^:]*$)/);
      return [fault(cause, remedy)];
    }
    await listener.waitFor(() => listener.frames.length > 0, listenMs);
    const [traffic, echo] = [checkTraffic(listener, listenMs), await checkEcho(listener, port)];
    return [ok(path), ...(await checkRivals(listener, port, handsFree)), traffic, echo];
  } finally {
    await port.close();
  }
}

function checkTraffic({ frames, skippedBytes }: BusListener, listenMs: number): Finding {
  const { ok, fault } = verdicts('Bus traffic');
  if (frames[0]) return ok(`heard ${toHex(frames[0])}`);
  if (skippedBytes > 0) {
    return fault(
      `${skippedBytes} bytes came, but no frame`,
      "Check the ground wire, and that the signal wire is the car's I-Bus or K-Bus.",
    );
  }
  return silentBus(listenMs);
}

async function checkEcho(listener: BusListener, port: SerialPort<'serial'>): Promise<Finding> {
  const { ok, skipped } = verdicts('Echo');
  if (!listener.maySend()) return skipped(PARKED);

  const hasEchoed = (): boolean => listener.frames.some((frame) => toHex(frame) === toHex(PROBE));
  for (let tries = 0; tries < PROBE_TRIES; tries++) {
    if (!(await listener.waitFor(() => listener.isIdle(), ECHO_WAIT_MS))) continue;
    port.commands['serial.write']({ type: 'serial.write', bytes: PROBE });
    if (await listener.waitFor(hasEchoed, ECHO_WAIT_MS)) return ok('our own frame came back');
  }
  return NO_ECHO;
}

async function checkRivals(
  listener: BusListener,
  port: SerialPort<'serial'>,
  handsFree: boolean,
): Promise<Finding[]> {
  const { ok, skipped, warning } = verdicts('Rival modules');
  const isHeard = (address: number | undefined): boolean =>
    listener.frames.some((frame) => frame[0] === address && toHex(frame) !== toHex(PROBE));
  let asked = 0;
  for (const ping of listener.maySend() ? PINGS : []) {
    if (!(await listener.waitFor(() => listener.isIdle(), ECHO_WAIT_MS))) continue;
    port.commands['serial.write']({ type: 'serial.write', bytes: ping });
    await listener.waitFor(() => isHeard(ping[2]), ECHO_WAIT_MS);
    asked++;
  }
  const rivals = rivalNames(handsFree)
    .map((name) => RIVALS[name])
    .filter(({ address }) => isHeard(address));
  if (rivals.length > 0) return rivals.map(({ fault, remedy }) => warning(fault, remedy));
  if (asked === PINGS.length) return [ok("nothing else answers at the bridge's addresses")];
  return [skipped(listener.maySend() ? 'the bus was never free' : PARKED)];
}
