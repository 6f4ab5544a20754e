import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, describe, expect, test } from '@jest/globals';

import { realClock } from '../../../io/kernel/real-clock.js';
import { serialPort } from '../../../io/kernel/serial-port.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { SimulatedAdapter } from '../../../sim/ibus/adapter.js';
import { Wire } from '../../../sim/ibus/wire.js';
import { eventually } from '../../support/eventually.js';
import { scratchFolder } from '../../support/scratch.js';

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

function watched(port) {
  const events = [];
  port.events.subscribe((event) => events.push(event));
  cleanUps.push(() => port.close());
  return {
    events,
    command: (type, fields = {}) => port.commands[type]({ type, ...fields }),
    last: (expected) => eventually(() => expect(events.at(-1)).toMatchObject(expected)),
  };
}

const realPort = (path) => serialPort('serial', { path, baudRate: 9600, parity: 'even' });

function real() {
  const path = join(scratchFolder(), 'ttyIBUS');
  const heard = [];
  let terminal;
  const plugIn = () => {
    terminal = openPseudoTerminal();
    terminal.farEnd.on('data', (bytes) => heard.push(...bytes));
    symlinkSync(terminal.path, path);
    cleanUps.push(terminal.close);
  };
  const unplug = () => {
    rmSync(path);
    terminal.close();
  };
  plugIn();
  return {
    ...watched(realPort(path)),
    path,
    heard,
    plugIn,
    unplug,
    say: (bytes) => terminal.farEnd.write(bytes),
  };
}

function simulated() {
  const wire = new Wire(realClock());
  const adapter = new SimulatedAdapter(wire);
  const heard = [];
  adapter.cts = 'unreadable';
  wire.reads.subscribe(({ bytes }) => heard.push(...bytes));
  return {
    ...watched(adapter.port),
    heard,
    plugIn: () => adapter.plugIn(),
    unplug: () => adapter.unplug(),
    say: (bytes) => wire.transmit('car', bytes),
  };
}

describe.each([
  ['a pseudo-terminal', real],
  ['the simulated adapter', simulated],
])('a serial port on %s', (_, connect) => {
  const everyByte = [...Array(256).keys()];

  async function opened() {
    const line = connect();
    line.command('serial.open');
    await line.last({ type: 'serial.opened' });
    return line;
  }

  test('writes every byte value unchanged, and in order', async () => {
    const line = await opened();
    line.command('serial.write', { bytes: Uint8Array.from(everyByte.slice(0, 100)) });
    line.command('serial.write', { bytes: Uint8Array.from(everyByte.slice(100)) });

    await eventually(() => expect(line.heard).toEqual(everyByte));
  });

  test('reads every byte value unchanged', async () => {
    const line = await opened();
    line.say(Uint8Array.from(everyByte));

    await eventually(() =>
      expect(line.events.flatMap(({ bytes = [] }) => [...bytes])).toEqual(everyByte),
    );
  });

  test('says so again when asked to open twice', async () => {
    const line = await opened();
    line.command('serial.open');

    expect(line.events).toEqual([{ type: 'serial.opened' }, { type: 'serial.opened' }]);
  });

  test('reports a CTS line that cannot be read', async () => {
    const line = await opened();
    line.command('serial.readCts');

    await line.last({ type: 'serial.cts', asserted: null });
  });

  test('is lost when unplugged, then missing, and opens once it is back', async () => {
    const line = await opened();
    line.unplug();
    await line.last({ type: 'serial.closed', fault: 'lost' });
    line.command('serial.write', { bytes: Uint8Array.of(1) });
    line.command('serial.open');
    await line.last({ type: 'serial.closed', fault: 'missing' });

    line.plugIn();
    line.command('serial.open');
    await line.last({ type: 'serial.opened' });
    line.command('serial.write', { bytes: Uint8Array.of(2) });
    await eventually(() => expect(line.heard).toEqual([2]));
  });
});

describe('a real serial port', () => {
  test('is busy while another holds it', async () => {
    const first = real();
    first.command('serial.open');
    await first.last({ type: 'serial.opened' });

    const second = watched(realPort(first.path));
    second.command('serial.open');
    await second.last({ fault: 'busy', reason: expect.stringContaining(first.path) });
  });

  test('refuses an ordinary file', async () => {
    const path = join(scratchFolder(), 'notes.txt');
    writeFileSync(path, 'not a port');
    const line = watched(realPort(path));
    line.command('serial.open');

    await line.last({
      fault: 'unusable',
      reason: expect.stringContaining('cannot be used as a serial port'),
    });
  });
});
