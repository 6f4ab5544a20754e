import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, describe, expect, test } from '@jest/globals';

import { realClock } from '../../../io/kernel/real-clock.js';
import { flushFrames } from '../../../protocols/ibus/framer.js';
import { fromHex, toHex } from '../../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { attachCar } from '../../../sim/car/attach.js';
import { runCli, startCli } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { scratchFolder } from '../../support/scratch.js';

const ANNOUNCE = '18 04 FF 02 01 E0';
const PING = '68 03 18 01 72';
const PONG = '18 04 68 02 00 76';

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

/** The car's end of a cable. `echo` makes what comes back out of what was sent. */
function cable(echo = (bytes) => bytes) {
  const { path, farEnd, close } = openPseudoTerminal();
  const bytes = [];
  farEnd.on('data', (chunk) => {
    bytes.push(...chunk);
    farEnd.write(echo(chunk));
  });
  cleanUps.push(close);
  const frames = () => flushFrames(Uint8Array.from(bytes)).frames.map((frame) => toHex(frame));
  return {
    path,
    close,
    frames,
    say: (hex) => farEnd.write(fromHex(hex)),
    hears: (hex) => eventually(() => expect(frames()).toContain(hex)),
  };
}

const noEcho = () => Buffer.alloc(0);
const runOn = (path, phone = 'none') =>
  startCli(['run', '--port', path, '--phone', phone, '--listen', 'off']);

describe('run --port', () => {
  test.each([
    ['echoes', undefined],
    ['does not echo', noEcho],
  ])('announces and answers on an adapter that %s, with no cluster', async (_, echo) => {
    const bus = cable(echo);
    const daemon = runOn(bus.path);
    await bus.hears(ANNOUNCE);
    bus.say(PING);
    await bus.hears(PONG);
    bus.say('68 05 18 38 03 00 4E');
    await bus.hears('18 0A 68 39 02 09 00 3F 00 01 01 77');

    expect(bus.frames()[0]).toBe(ANNOUNCE);
    expect((await daemon.stop()).status).toBe(0);
  });

  test('a second daemon on the port is refused, and the first carries on', async () => {
    const bus = cable();
    runOn(bus.path);
    await bus.hears(ANNOUNCE);

    const { status, stderr } = await runOn(bus.path).ended;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^dashbridge: .* is in use .*\n$/)]);
    bus.say(PING);
    await bus.hears(PONG);
  });

  test('waits for a port that is missing, and again when it vanishes', async () => {
    const path = join(scratchFolder(), 'ttyIBUS');
    const daemon = runOn(path);
    await daemon.printed(/is not there/);

    for (const bus of [cable(), cable()]) {
      symlinkSync(bus.path, path);
      await bus.hears(ANNOUNCE);
      bus.say(PING);
      await bus.hears(PONG);
      rmSync(path);
      bus.close();
    }
    expect((await daemon.stop()).status).toBe(0);
  });

  test('plays in a simulated car at the far end of the cable', async () => {
    const { path, farEnd, close } = openPseudoTerminal();
    const { car, stop } = attachCar(farEnd, { clock: realClock(), patienceMs: 30_000 });
    cleanUps.push(stop, close);
    car.ignition('on');
    car.radio.select('changer');
    runOn(path, 'sim');

    await eventually(() => expect(car.radio.display).toBe('First Song '));
    car.wheel.tap('next');
    await eventually(() => expect(car.radio.display).toBe('Second Song'));
  });
});

describe('ibus monitor', () => {
  test('prints frames as they pass, skips noise, and sends nothing', async () => {
    const bus = cable();
    const monitor = startCli(['ibus', 'monitor', '--json', '--port', bus.path]);
    await monitor.printed(/Listening/);
    bus.say(`FF FF ${PING} 50 04 68 32 11 1F`);
    await monitor.printed(/volume/);

    const { status, stdout } = await monitor.stop('SIGINT');
    expect(status).toBe(0);
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { raw: PING, type: 'ping' },
      { type: 'volume', direction: 'up' },
    ]);
    expect(bus.frames()).toEqual([]);
  });

  test('names a port that is not there', async () => {
    const { status, stderr } = await runCli([
      'ibus',
      'monitor',
      '--port',
      join(scratchFolder(), 'none'),
    ]);

    expect([status, stderr]).toEqual([1, expect.stringContaining('none is not there')]);
  });
});

describe('ibus send', () => {
  const send = (path, ...words) => runCli(['ibus', 'send', '--port', path, ...words]);

  test.each([[[PING]], [['68', '03', '18', '01']], [['0x68,0x03,0x18,0x01,0x72']]])(
    'sends %j',
    async (words) => {
      const bus = cable();
      const { status, stdout } = await send(bus.path, ...words);

      expect([status, stdout]).toEqual([0, expect.stringContaining(PING)]);
      await eventually(() => expect(bus.frames()).toEqual([PING]));
    },
  );

  test('warns when nothing echoes', async () => {
    const { status, stderr } = await send(cable(noEcho).path, PING);

    expect([status, stderr]).toEqual([0, expect.stringContaining('No echo')]);
  });

  // The plug is pulled while the echo is awaited, which on a busy machine may take another go.
  test('names an adapter that vanishes as the cause, in one line', () =>
    eventually(async () => {
      const { path, farEnd, close } = openPseudoTerminal();
      farEnd.on('data', close);
      cleanUps.push(close);

      expect(await send(path, PING)).toMatchObject({
        status: 1,
        stderr: `dashbridge: ${path} stopped working: check the adapter's cable\n`,
      });
    }));

  test.each([
    ['68 03 18 01 73', 'should be 72'],
    ['68 09 18 01 72', 'length byte is 09'],
    ['68 03', 'too short'],
    ['68 03 18 0G', '"0G"'],
    [`68 24 3B 23 ${'20 '.repeat(33)}`, 'over 32 data bytes'],
    ['3F 05 00 0C 4F 01 78', 'allow-list'],
  ])('refuses %s', async (frame, cause) => {
    const { status, stderr } = await send('/dev/null', frame);

    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });
});
