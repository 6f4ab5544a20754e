import { expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { fromHex, toHex } from '../../../protocols/kernel/hex.js';
import { simulateBus } from '../../../sim/ibus/bus.js';

const PING = '68 03 18 01 72';
const STATUS = '68 05 18 38 00 00 4D';

function bareBus() {
  const clock = new VirtualClock();
  const bus = simulateBus(new ActorSystem(clock), 1);
  const { events, commands } = bus.adapter.port;
  const heard = [];
  events.subscribe(({ bytes = [] }) => heard.push(...bytes));
  commands['serial.open']({});
  return { clock, bus, heard, write: (hex) => commands['serial.write']({ bytes: fromHex(hex) }) };
}

test('seven bytes take 8 ms, and come back to their sender', () => {
  const { clock, bus, heard, write } = bareBus();
  write(STATUS);
  clock.advance(7.9);
  expect(bus.frames).toEqual([]);

  clock.advance(0.2);
  expect(bus.frames).toMatchObject([{ from: 'bridge', hex: STATUS }]);
  expect(toHex(heard)).toBe(STATUS);
});

test('two senders garble each other, and the module tries again', () => {
  const { clock, bus, heard, write } = bareBus();
  bus.send(PING);
  write('18 04 FF 02 01 E0');
  clock.advance(100);

  expect(toHex(heard)).toBe(`08 00 18 00 00 E0 ${PING}`);
  expect(bus.frames).toMatchObject([{ from: 'car', hex: PING }]);
});

test('a module waits for a busy line', () => {
  const { clock, bus, write } = bareBus();
  write(STATUS);
  clock.advance(2);
  bus.send(PING);
  clock.advance(100);

  expect(bus.frames.map(({ hex }) => hex)).toEqual([STATUS, PING]);
});

test('the same seed makes the same noise', () => {
  const [first, second] = [bareBus(), bareBus()].map(({ clock, bus, heard }) => {
    bus.noise(20);
    clock.advance(100);
    return heard;
  });

  expect(new Set(first).size).toBeGreaterThan(10);
  expect(first).toEqual(second);
});

test.each(['68 18 01', '68 03 18 01', PING, '0x68, 0x18, 0x01'])('%s is said as a ping', (text) => {
  const { clock, bus } = bareBus();
  bus.say(text);
  clock.advance(100);

  expect(bus.frames).toMatchObject([{ from: 'car', hex: PING }]);
});

test('quoted text is said with its spaces', () => {
  const { clock, bus } = bareBus();
  bus.say('68 C0 23 40 20 "CD " 03 "1-01"');
  clock.advance(100);

  expect(bus.frames[0].message.text).toBe('CD \x031-01');
});

test.each([
  ['68 03 18 01 73', 'must be 72'],
  ['68 18', 'too short'],
  [`68 C0 23 "${'x'.repeat(62)}"`, 'too long'],
  ['68 C0 23 "open', 'not closed'],
  ['68 C0 23 "東"', 'does not fit in a byte'],
  ['68 18 1', 'pairs of hex digits'],
])('%s is refused, and nothing before it is said', (text, cause) => {
  const { clock, bus } = bareBus();
  expect(() => bus.say(PING, text)).toThrow(cause);

  clock.advance(100);
  expect(bus.frames).toEqual([]);
});

test.each(['68 18 01', '68 03 18', /^68 .. 18 01/g])(
  'a script answers %s until it ends',
  (request) => {
    const { clock, bus, write } = bareBus();
    const end = bus.reply(request, '18 FF 02 00');
    for (const step of [() => write(PING), () => bus.say(STATUS, PING), end, () => write(PING)]) {
      step();
      clock.advance(100);
    }

    const PONG = '18 04 FF 02 00 E1';
    expect(bus.frames.map(({ hex }) => hex)).toEqual([PING, PONG, STATUS, PING, PONG, PING]);
  },
);
