import { readFileSync } from 'node:fs';

import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { createBridge } from '../../../../actors/bridge.js';
import { ActorSystem } from '../../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { parseConfig } from '../../../../actors/parse-config.js';
import { SUBSYSTEMS } from '../../../../actors/subsystems.generated.js';
import { Address } from '../../../../protocols/ibus/address.js';
import { encodeFrame } from '../../../../protocols/ibus/frame.js';
import { simulateBus } from '../../../../sim/ibus/bus.js';
import { describeNeeding, shared } from '../../../support/needs.js';
import { parseLog } from '../../../support/bus-log.js';

/** Plays frames to the radio and display machines, with time for an answer after each. */
function play(frames) {
  const clock = new VirtualClock();
  const bridge = createBridge(clock);
  const bus = simulateBus(new ActorSystem(clock), 1);
  const owners = [];
  bridge.connect('serial', bus.adapter.port);
  bridge.bus.register('car.screen', ({ owner }) => owners.push(owner));
  for (const name of ['ibus', 'radio', 'display']) bridge.add(SUBSYSTEMS[name](parseConfig({})));
  clock.advance(100);
  for (const frame of frames) {
    bus.send(frame);
    clock.advance(100);
  }
  clock.advance(1_000);
  const count = (wanted) => bus.frames.filter(({ from, message }) => wanted(message, from)).length;
  return {
    bridge,
    owners,
    requests: count(({ type, dst }) => type === 'changerRequest' && dst === Address.CDC),
    answers: count(({ type }, from) => type === 'changerStatus' && from === 'bridge'),
  };
}

describeNeeding(['shared'], 'recordings from real cars', () => {
  /** Without the changer that was fitted. */
  const recorded = (name) =>
    parseLog(readFileSync(shared('ibus/logs', name)))
      .map(({ frame }) => frame)
      .filter(([src]) => src !== Address.CDC)
      .slice(0, 600);

  test.each([
    ['gateway-mid-radio.log', { kind: 'mid' }],
    ['navcoder-bmbt-startup.log', { kind: 'monitor' }],
    ['plain-e36-cdc-emulator.txt', { kind: 'radio' }],
  ])('%s is from a car with %j', (name, displays) => {
    expect(play(recorded(name)).bridge.latest('car.displays')).toMatchObject(displays);
  });

  test.each(['gateway-cdc-ignition.log', 'navcoder-cdc-drive.log'])(
    'every request in %s is answered',
    (name) => {
      const { requests, answers } = play(recorded(name));

      expect(requests).toBeGreaterThan(0);
      expect(answers).toBe(requests);
    },
  );

  test.each([
    [
      'stays with the main menu, though the radio writes titles',
      'navcoder-bmbt-radio-menus.log',
      /radio navigation$/,
    ],
    [
      'goes back to the radio when it is given the front',
      'navcoder-bmbt-startup.log',
      /navigation radio$/,
    ],
  ])('the screen %s', (_, name, sequence) => {
    expect(play(recorded(name)).owners.join(' ')).toMatch(sequence);
  });
});

test('no frames, however senseless, crash a machine or cost the radio an answer', () => {
  const address = fc.constantFrom(0x18, 0x3b, 0x3f, 0x50, 0x68, 0x80, 0xc0, 0xe0, 0xf0);
  const frame = fc.oneof(
    fc.record({
      src: address.filter((src) => src !== Address.CDC),
      dst: address,
      command: fc.constantFrom(
        0x01,
        0x02,
        0x11,
        0x20,
        0x22,
        0x23,
        0x31,
        0x37,
        0x3b,
        0x45,
        0x46,
        0x48,
        0x49,
        0x4e,
        0xa0,
      ),
      data: fc.array(fc.nat(255), { maxLength: 32 }),
    }),
    fc.record({
      src: fc.constant(Address.RAD),
      dst: fc.constant(Address.CDC),
      command: fc.constant(0x38),
      data: fc.tuple(fc.nat(11), fc.nat(7)),
    }),
  );
  fc.assert(
    fc.property(fc.array(frame, { minLength: 30, maxLength: 50 }), (frames) => {
      const { bridge, requests, answers } = play(frames.map(encodeFrame));
      expect([bridge.counters.crashes, answers]).toEqual([0, requests]);
    }),
    { numRuns: 12 },
  );
});
