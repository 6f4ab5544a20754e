import { expect, test } from '@jest/globals';
import { Subject } from 'rxjs';

import { parseConfig } from '../../../../actors/parse-config.js';
import { MUTE } from '../../../../machines/car/telephone/radio-mute.js';
import { parked } from '../../../support/story.js';

/** A car whose mute wire was left pulled by a power cut. */
function withMuteWire() {
  const drive = parked({
    config: { telephone: { mute_command: ['on'], unmute_command: ['off'] } },
  });
  const wire = { isMuted: true, isBroken: false, changes: 0 };
  const events = new Subject();
  const run = ({ name }) => {
    if (!wire.isBroken && wire.isMuted !== (name === MUTE))
      Object.assign(wire, { isMuted: !wire.isMuted, changes: wire.changes + 1 });
    events.next({ type: 'command.ended', name, ok: !wire.isBroken });
  };
  drive.bridge.connect('mute', {
    events,
    commands: { 'command.run': run },
    close: () => undefined,
  });
  drive.start();
  return { ...drive, wire };
}

test('the wire is let go at start, pulled for a call, and let go after it', () => {
  const { wire, ring, calls, wait } = withMuteWire();
  expect(wire.isMuted).toBe(false);
  ring();
  expect(wire.isMuted).toBe(true);
  calls.hangUp();
  wait(2_000);
  expect(wire).toMatchObject({ isMuted: false, changes: 3 });
});

test.each([
  ['the link is lost', ({ phone }) => phone.leave()],
  ['the key comes out', ({ car }) => car.ignition('off')],
  ['the daemon stops', ({ bridge }) => bridge.send({ type: 'system.stopping' })],
  [
    'its actor is down as the call ends',
    ({ bridge, calls, wait }) => (calls.hangUp(), wait(1_005), bridge.crash('radioMute')),
  ],
  [
    'the engagement is down as the call ends',
    ({ bridge, calls }) => (calls.hangUp(), bridge.crash('telephoneEngagement')),
  ],
])('the radio is not left muted when %s', (_, mishap) => {
  const drive = withMuteWire();
  drive.talk();
  mishap(drive);
  drive.wait(30_000);
  expect(drive.wire.isMuted).toBe(false);
});

test('a crash in a call does not let the radio burst in', () => {
  const { wire, talk, bridge, wait } = withMuteWire();
  talk();
  bridge.crash('radioMute');
  wait(5_000);
  expect(wire).toMatchObject({ isMuted: true, changes: 2 });
});

test('an unmute that fails is tried until it works', () => {
  const { wire, talk, calls, wait } = withMuteWire();
  talk();
  wire.isBroken = true;
  calls.hangUp();
  wait(10_000);
  wire.isBroken = false;
  expect(wire.isMuted).toBe(true);
  wait(10_000);
  expect(wire.isMuted).toBe(false);
});

test('a mute command with no way back is refused', () => {
  expect(() => parseConfig({ telephone: { mute_command: ['on'] } })).toThrow(
    /telephone.*set both mute_command and unmute_command/,
  );
});
