import { type Clock, sleep } from '../../../actors/kernel/clock.js';
import type { SerialPort } from '../../../machines/kernel/serial-port.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { Frame } from '../../../protocols/ibus/frame.js';
import { NO_BYTES, readFrames } from '../../../protocols/ibus/framer.js';
import { decodeMessage, encodeMessage } from '../../../protocols/ibus/message.js';
import { rivalNames, RIVALS } from '../../../protocols/ibus/rivals.js';
import { toHex } from '../../../protocols/kernel/hex.js';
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
const OPEN_WAIT_MS = 5_000;
const IDLE_GAP_MS = 10;

/** What an open port has carried so far. */
class Listener {
  opened = false;
  refusal: { fault: string; reason: string } | undefined;
  readonly frames: Frame[] = [];
  skippedBytes = 0;
  #lastByteAt = -Infinity;

  constructor(
    private readonly clock: Clock,
    port: SerialPort<'serial'>,
  ) {
    let pending = NO_BYTES;
    port.events.subscribe((event) => {
      if (event.type === 'serial.opened') this.opened = true;
      if (event.type === 'serial.closed') this.refusal = event;
      if (event.type !== 'serial.data') return;
      const step = readFrames(pending, event.bytes);
      pending = step.pending;
      this.frames.push(...step.frames);
      this.skippedBytes += step.skipped;
      this.#lastByteAt = clock.now();
    });
  }

  isIdle(): boolean {
    return this.clock.now() - this.#lastByteAt >= IDLE_GAP_MS;
  }

  maySend(): boolean {
    const ignition = this.frames
      .map(decodeMessage)
      .findLast((message) => message.type === 'ignition');
    return this.frames.length > 0 && ignition?.position !== 'off';
  }

  async waitFor(condition: () => boolean, limitMs: number): Promise<boolean> {
    const deadline = this.clock.now() + limitMs;
    while (!condition() && this.clock.now() < deadline) await sleep(this.clock, IDLE_GAP_MS);
    return condition();
  }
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
  const listener = new Listener(clock, port);
  try {
    port.commands['serial.open']({ type: 'serial.open' });
    await listener.waitFor(() => listener.opened || listener.refusal !== undefined, OPEN_WAIT_MS);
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

function checkTraffic({ frames, skippedBytes }: Listener, listenMs: number): Finding {
  const { ok, fault } = verdicts('Bus traffic');
  if (frames[0]) return ok(`heard ${toHex(frames[0])}`);
  if (skippedBytes > 0) {
    return fault(
      `${skippedBytes} bytes came, but no frame`,
      "Check the ground wire, and that the signal wire is the car's I-Bus or K-Bus.",
    );
  }
  return fault(
    `nothing was heard in ${listenMs / 1000} s`,
    "Turn the key to position 2, and check the adapter's 12 V, ground and bus wires.",
  );
}

async function checkEcho(listener: Listener, port: SerialPort<'serial'>): Promise<Finding> {
  const { ok, skipped, warning } = verdicts('Echo');
  if (!listener.maySend()) return skipped(PARKED);

  const hasEchoed = (): boolean => listener.frames.some((frame) => toHex(frame) === toHex(PROBE));
  for (let tries = 0; tries < PROBE_TRIES; tries++) {
    if (!(await listener.waitFor(() => listener.isIdle(), ECHO_WAIT_MS))) continue;
    port.commands['serial.write']({ type: 'serial.write', bytes: PROBE });
    if (await listener.waitFor(hasEchoed, ECHO_WAIT_MS)) return ok('our own frame came back');
  }
  return warning(
    'our own frame did not come back, so collisions will go unnoticed',
    "Check the transmit wire and the transceiver's enable pin. Some adapters never echo, and still work.",
  );
}

async function checkRivals(
  listener: Listener,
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
