import { describe, expect, test } from '@jest/globals';

import { MAX_CONNECT_ATTEMPTS } from '../../../../machines/bluetooth/hfp/served-phone.js';
import { driving, HOME, parked, PHONES } from '../../../support/story.js';

const states = ({ events }) =>
  events('hfp.connection')
    .map(({ state }) => state)
    .filter((state, at, all) => state !== all[at - 1]);

test('on a bare link the bridge does the set-up exchange itself, in the order of the profile', () => {
  const { calls, bridge } = driving({ link: 'bare' });
  expect(calls.commands.slice(0, 6)).toEqual([
    'AT+BRSF=254',
    'AT+BAC=1,2',
    'AT+CIND=?',
    'AT+CIND?',
    'AT+CMER=3,0,0,1',
    'AT+CHLD=?',
  ]);
  expect(bridge.latest('hfp.connection')).toMatchObject({
    state: 'serviceLevel',
    adopted: false,
    features: expect.arrayContaining(['threeWayCalling', 'inBandRing']),
    holdServices: ['releaseHeld', 'releaseActive', 'releaseCall', 'swap', 'consultCall', 'merge'],
  });
});

test("it adopts BlueALSA's link, and asks for what BlueALSA leaves out", () => {
  const { calls, bridge } = driving({ link: 'bluealsa' });
  expect(calls.commands.filter((line) => /BRSF|BAC/.test(line))).toEqual([]);
  expect(calls.commands).toEqual(expect.arrayContaining(['AT+CIND=?', 'AT+CLIP=1', 'AT+CLCC']));
  expect(bridge.latest('hfp.connection')).toMatchObject({ state: 'serviceLevel', adopted: true });
});

describe.each(PHONES)('$flavour on $link', (kind) => {
  test('tells its network, signal and battery, whatever their order', () => {
    const { calls, bridge, wait, warnings } = driving(kind);
    calls.setNetwork({ signal: 2, battchg: 1, roam: 1 });
    wait();
    expect(bridge.latest('hfp.status')).toMatchObject({
      service: 1,
      signal: 2,
      battery: 1,
      roaming: 1,
      operator: 'Sample Net',
    });
    calls.setNetwork({ service: 0 });
    wait();
    expect(bridge.latest('hfp.status')).toMatchObject({ service: 0, operator: '' });
    expect(warnings()).toEqual([]);
  });

  test('a call that is already in progress is found', () => {
    const drive = parked(kind);
    drive.talk();
    drive.start();
    expect(drive.list()).toEqual(['Home active']);
    expect(drive.bridge.latest('hfp.audio')?.state).toBe('connected');
  });
});

test('a link that is lost in a call frees the car, and the call is found again when the phone is back', () => {
  const { phone, bridge, talk, wait, phase, list } = driving();
  talk(HOME);
  phone.leave();
  wait(30_000);
  expect(phase()).toBe('unavailable');
  expect(bridge.latest('telephone.engaged')?.engaged).toBe(false);
  expect(bridge.latest('hfp.audio')?.state).toBe('disconnected');
  phone.return();
  wait(40_000);
  expect(list()).toEqual(['Home active']);
});

test('the connection passes through all five states, and one that was ended on purpose stays ended', () => {
  const drive = driving();
  const id = `hfp:${drive.phone.address}`;
  drive.send({ type: 'connection.close', id });
  drive.wait(20_000);
  expect(states(drive).slice(-3)).toEqual(['serviceLevel', 'disconnecting', 'disconnected']);
  drive.send({ type: 'connection.open', id });
  drive.wait();
  expect(
    states(drive)
      .filter((state) => state !== 'disconnected')
      .slice(-3),
  ).toEqual(['connecting', 'connected', 'serviceLevel']);
});

test('a set-up that meets silence is tried again', () => {
  const { calls, start, wait, phase } = parked();
  calls.setDeaf();
  start();
  expect(phase()).toBe('unavailable');
  calls.setDeaf(false);
  wait(6_000);
  expect(phase()).toBe('idle');
});

test('a phone that never answers is let go, with the reason', () => {
  const { calls, start, wait, warnings, phone } = parked();
  calls.setDeaf();
  start();
  wait(20_000);
  expect(warnings()).toEqual(['Hands-free could not be set up: the step listIndicators failed']);
  expect(phone.profiles).not.toContain('hfp');
});

test('a phone with no hands-free is asked a few times, and then left alone', () => {
  const { phone, send, wait, events, warnings } = driving();
  const { address } = phone.nearby.addPhone({ paired: true });
  send({ type: 'bluetooth.connect', address });
  wait(150_000);
  expect(events('connection.open').filter(({ id }) => id === `hfp:${address}`)).toHaveLength(
    MAX_CONNECT_ATTEMPTS,
  );
  expect(warnings()).toEqual([expect.stringContaining('The phone did not connect for calls')]);
  expect(phone.profiles).not.toContain('hfp');
});

test('a link that keeps dropping as soon as it is up is not asked for without end', () => {
  const { bridge, phone, start, wait, events, warnings } = parked();
  const id = `hfp:${phone.address}`;
  bridge.bus.traffic.subscribe(({ event }) => {
    if (event.type === 'hfp.attach') bridge.send({ type: 'stack.down', id, reason: 'lost' });
  });
  start();
  wait(150_000);
  expect(events('hfp.attach')).toHaveLength(MAX_CONNECT_ATTEMPTS);
  expect(warnings()).toEqual(['The phone did not connect for calls: lost']);
});

test('the call goes back to the handset when the key comes out', () => {
  const { car, calls, talk, wait } = driving();
  talk();
  car.ignition('off');
  wait(1_000);
  expect(calls.voiceCodec).toBeUndefined();
  expect(calls.phase).toBe('active');
});

test('switching hands-free off in the menu ends the link, and switching it on makes one', () => {
  const { phone, send, wait, phase } = driving();
  send({ type: 'settings.change', changes: { hands_free: false } });
  wait(20_000);
  expect(phone.profiles).not.toContain('hfp');
  send({ type: 'settings.change', changes: { hands_free: true } });
  wait(2_000);
  expect(phase()).toBe('idle');
});
