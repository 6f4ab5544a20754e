// A command's round trip on a pseudo-terminal, beside a bare `serialport` echo of the same line.
//
// Ours is `await module.net.setDataPath(true)`: the promise API, the actors, the framer and the
// serial port. The baseline writes the same line with a `SerialPort` and awaits its return.
// First the far end answers at once, so that only the host is measured. Then it is a second serial
// device: with the simulated module on it, and for the baseline a `SerialPort` that echoes.
// Each figure is the median of batches, taken in turns after a warm-up.
import { once } from 'node:events';
import { promisify } from 'node:util';

import { SerialPort } from 'serialport';

import { ActorSystem } from '../actors/kernel/actor-system.js';
import { WifiModule } from '../actors/module/client/wifi-module.js';
import { realClock } from '../io/kernel/real-clock.js';
import { serialPort } from '../io/kernel/serial-port.js';
import { serialModule } from '../io/module/serial-module.js';
import { openPseudoTerminal } from '../scripts/pseudo-terminal.js';
import { startChip } from '../sim/module/chip.js';
import { PacedClock } from '../sim/kernel/paced-clock.js';
import { alternate, type Comparison, median, timed } from './harness/benchmark.js';

const LINE = 'AT+DATACTL=1\r\n';
const baudRate = 115_200;
const TRIPS_A_BATCH = 200;
const BATCHES = 25;

const cleanUps: (() => unknown)[] = [];

export async function measure(): Promise<Comparison[]> {
  try {
    const hostOnly = await compare(
      answering(() => 'CMDRSP:OK\r\n'),
      answering((bytes) => bytes),
    );
    const bothEnds = await compare(await cabledTo(servedModule), await cabledTo(servedEcho));
    const shared = { unit: 'µs', atMost: 2 };
    return [
      {
        name: 'Wi-Fi module: round trip of the host',
        against: 'a serialport echo',
        ...shared,
        ...hostOnly,
      },
      {
        name: 'Wi-Fi module: round trip to the simulator',
        against: 'serialport at both ends',
        ...shared,
        ...bothEnds,
      },
    ];
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}

async function compare(
  modulePath: string,
  echoPath: string,
): Promise<{ ours: number; baseline: number }> {
  const module = WifiModule.open(serialModule(modulePath), realClock());
  cleanUps.push(() => module.close());
  const bare = await openBare(echoPath);
  const sides = {
    ours: () => batch(() => module.net.setDataPath(true)),
    baseline: () => batch(() => echo(bare)),
  };
  await alternate(BATCHES, sides);
  return alternate(BATCHES, sides);
}

async function batch(trip: () => Promise<void>): Promise<number> {
  const times: number[] = [];
  while (times.length < TRIPS_A_BATCH) times.push(1000 * (await timed(trip)));
  return median(times);
}

async function echo(port: SerialPort): Promise<void> {
  port.write(LINE);
  for (let received = 0; received < LINE.length;) {
    const [bytes] = (await once(port, 'data')) as [Buffer];
    received += bytes.length;
  }
}

function terminal(): ReturnType<typeof openPseudoTerminal> {
  const opened = openPseudoTerminal();
  cleanUps.push(opened.close);
  return opened;
}

function answering(answer: (bytes: Buffer) => Buffer | string): string {
  const { path, farEnd } = terminal();
  farEnd.on('data', (bytes: Buffer) => farEnd.write(answer(bytes)));
  return path;
}

async function cabledTo(serve: (path: string) => Promise<void>): Promise<string> {
  const [host, device] = [terminal(), terminal()];
  host.farEnd.pipe(device.farEnd).pipe(host.farEnd);
  await serve(device.path);
  return host.path;
}

async function servedModule(path: string): Promise<void> {
  const clock = new PacedClock(realClock());
  const world = new ActorSystem(clock);
  cleanUps.push(
    () => clock.stop(),
    () => world.stop(),
  );
  const line = serialPort('uart', { path, baudRate });
  startChip({ world, seed: 1 }, line);
  await new Promise((resolve) => {
    line.events.subscribe(resolve);
    line.commands['uart.open']({ type: 'uart.open' });
  });
}

async function servedEcho(path: string): Promise<void> {
  const port = await openBare(path);
  port.on('data', (bytes: Buffer) => port.write(bytes));
}

async function openBare(path: string): Promise<SerialPort> {
  const port = new SerialPort({ path, baudRate });
  await once(port, 'open');
  cleanUps.push(promisify(port.close.bind(port)));
  return port;
}
