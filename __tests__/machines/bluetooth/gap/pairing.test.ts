import { describe, expect, test } from '@jest/globals';

import { PAIRING_WINDOW_MS } from '../../../../machines/bluetooth/gap/pairing-window.js';
import { PAIRING_TIMEOUT_MS } from '../../../../machines/bluetooth/gap/pairing.js';
import { Secret } from '../../../../protocols/kernel/secret.js';
import { parked } from '../../../support/story.js';

const windowIsOpen = (bridge) => bridge.latest('pairing.window')?.open;

describe('the pairing window', () => {
  test('is closed while a phone is paired, and a stranger is turned away', () => {
    const { phone, clock } = parked();
    const stranger = phone.nearby.addPhone();

    stranger.pair();
    clock.advance(1_000);

    expect(stranger.searchForCar()).toBeUndefined();
    expect(stranger).toMatchObject({ isPaired: false, isConnected: false });
  });

  test('refuses a question that the stack lets through while it is closed', () => {
    const { send } = parked();
    const address = '11:22:33:44:55:66';

    const events = send({ type: 'stack.asked', address, kind: 'confirm' });

    expect(events).toContainEqual({
      type: 'stack.call',
      call: { type: 'gap.answer', address, accept: false },
    });
  });

  test('opens on request, takes one phone, and closes', () => {
    const { bridge, phone, clock, send } = parked({
      config: { bluetooth: { name: 'E46' } },
    });
    const newcomer = phone.nearby.addPhone();

    send({ type: 'pairing.open' });
    expect(newcomer.searchForCar()?.name).toBe('E46');
    newcomer.pair();
    clock.advance(1_000);

    expect(bridge.latest('bluetooth.phone')?.phone?.name).toBe('Second phone');
    expect(windowIsOpen(bridge)).toBe(false);
  });

  test('closes by itself when nobody comes', () => {
    const { bridge, send, clock } = parked();

    send({ type: 'pairing.open' }, PAIRING_WINDOW_MS - 10);
    expect(windowIsOpen(bridge)).toBe(true);
    clock.advance(20);

    expect(windowIsOpen(bridge)).toBe(false);
  });

  test('stays open for as long as no phone is paired', () => {
    const { bridge, phone, send, clock } = parked();

    send({ type: 'bluetooth.forget', address: phone.address }, 3_600_000);
    expect(windowIsOpen(bridge)).toBe(true);
    phone.pair();
    clock.advance(1_000);

    expect(phone.isPaired).toBe(true);
    expect(windowIsOpen(bridge)).toBe(false);
  });
});

describe('a pairing', () => {
  function asked(policy, identity = {}) {
    const rig = parked();
    const device = rig.phone.nearby.addPhone(identity);
    rig.send({ type: 'pairing.setPolicy', capability: 'displayYesNo', confirm: 'ask', ...policy });
    rig.send({ type: 'pairing.open' });
    device.pair();
    rig.clock.advance(1_000);
    const result = () => rig.events('pairing.finished').map(({ error }) => error ?? 'paired');
    return { ...rig, device, result };
  }

  test.each([
    [true, 'paired'],
    [false, 'rejected'],
  ])('shows the number to compare, and a reply of %s ends as "%s"', (accept, outcome) => {
    const { bridge, send, device, result } = asked({});
    expect(bridge.latest('pairing.progress')).toMatchObject({
      request: { kind: 'confirm', passkey: '730052' },
      needsReply: true,
    });

    send({ type: 'pairing.reply', accept });

    expect(result()).toEqual([outcome]);
    expect(device.isPaired).toBe(accept);
  });

  test.each([
    ['a passkey', { capability: 'keyboardOnly' }, {}],
    ['a PIN', {}, { capability: 'legacy' }],
  ])('takes %s from the user, and only the right one', (_, policy, identity) => {
    for (const [code, outcome] of [
      ['730052', 'paired'],
      ['111111', 'authentication-failed'],
    ]) {
      const { send, outcomeOf, result } = asked(policy, identity);

      expect(outcomeOf({ type: 'pairing.reply', accept: true })).toBe('invalid-argument');
      send({ type: 'pairing.reply', accept: true, code: new Secret(code) });

      expect(result()).toEqual([outcome]);
    }
  });

  test('uses a fixed PIN without asking, and never shows it', () => {
    const pin = new Secret('48151623');
    const { bridge, result, events } = asked({ pin }, { capability: 'legacy', code: '48151623' });

    expect(result()).toEqual(['paired']);
    expect(JSON.stringify([bridge.checkpoint(), events('stack.call')])).not.toContain('48151623');
  });

  test('shows a passkey for a keyboard to type', () => {
    const { events, result } = asked({}, { capability: 'keyboardOnly' });

    expect(events('pairing.progress').map(({ request }) => request)).toContainEqual(
      expect.objectContaining({ kind: 'show', passkey: '730052' }),
    );
    expect(result()).toEqual(['paired']);
  });

  test('times out when nobody replies', () => {
    const { clock, device, result } = asked({});

    clock.advance(PAIRING_TIMEOUT_MS);

    expect(result()).toEqual(['timeout']);
    expect(device.isConnected).toBe(false);
  });

  test('is begun by the car with a device that it has found, while the window stays closed', () => {
    const { bridge, phone, send, outcomeOf } = parked();
    const headphones = phone.nearby.addHeadphones();
    const pair = { type: 'bluetooth.pair', address: headphones.address };
    expect(send(pair)).toContainEqual(expect.objectContaining({ error: 'not-found' }));

    send({ type: 'gap.startDiscovery' });
    bridge.send(pair);

    expect(outcomeOf(pair)).toBe('busy');
    expect(headphones.isPaired).toBe(true);
    expect(windowIsOpen(bridge)).toBe(false);
  });

  test('cannot be answered before it is asked', () => {
    expect(parked().outcomeOf({ type: 'pairing.reply', accept: true })).toBe('invalid-state');
  });
});
