import { Subject } from 'rxjs';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { modulePort } from '../../../actors/module/pipeline/module-port.js';
import type { HostSettings } from '../../../actors/module/subsystem.js';
import { WifiModule } from '../../../actors/module/client/wifi-module.js';
import { serialCommands } from '../../../machines/kernel/serial-port.js';
import { simulatedModule } from '../../../sim/module/simulation.js';

export const wire = (...lines: (string | Uint8Array)[]) =>
  Buffer.concat(lines.flatMap((line) => [Buffer.from(line), Buffer.from('\r\n')]));

/** Lets virtual time run until the work is done. */
export async function finish<Result>(clock: VirtualClock, work: Promise<Result>) {
  let isSettled = false;
  const note = () => (isSettled = true);
  work.then(note, note);
  for (let elapsed = 0; !isSettled; elapsed += 20) {
    if (elapsed > 200_000) throw new Error('The work never ended');
    await clock.advanceAsync(20);
  }
  return work;
}

function watched(module: WifiModule, clock: VirtualClock) {
  const heard = [];
  module.events.subscribe((event) => heard.push(event));
  return {
    clock,
    module,
    heard,
    heardOf: (type: string) => heard.filter((event) => event.type === type),
    snapshot: (id: string) => module.bridge.actor(id)?.ref?.getSnapshot(),
    run: <Result>(work: Promise<Result>) => finish(clock, work),
  };
}

/** The host on a line whose other end the test plays. */
export function scriptedHost(settings: HostSettings = {}) {
  const clock = new VirtualClock();
  const events = new Subject();
  const sent: string[] = [];
  const line = {
    events,
    commands: serialCommands('uart', {
      open: () => events.next({ type: 'uart.opened' }),
      write: (bytes) => sent.push(Buffer.from(bytes).toString('latin1')),
      readCts: () => undefined,
    }),
    close: () => undefined,
  };
  const receive = (bytes: Uint8Array) => events.next({ type: 'uart.data', bytes });
  return {
    ...watched(WifiModule.open(modulePort(line, clock), clock, settings), clock),
    sent,
    receive,
    say: (...lines: (string | Uint8Array)[]) => receive(wire(...lines)),
  };
}

/** The host and the simulated module, on virtual time. */
export function simulatedHost(settings: HostSettings = {}) {
  const clock = new VirtualClock();
  const sim = simulatedModule(clock);
  const host = watched(WifiModule.open(sim.port, clock, settings), clock);
  return {
    ...host,
    sim,
    timesSent: (name: string) =>
      host.heardOf('module.transmit').filter(({ call }) => call.name === name).length,
  };
}
