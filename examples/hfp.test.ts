import { expect, test } from '@jest/globals';
import { simulatedBridge } from 'dashbridge/testing';

test("the wheel's talk button answers a call", () => {
  const { car, phone, clock } = simulatedBridge({ strict: true });
  car.ignition('on');
  clock.advanceUntil({ actor: 'call', state: 'idle' });

  phone.calls.ring('+441632960002');
  clock.advanceUntil({ actor: 'call', state: 'incoming' });
  car.wheel.tap('talk');
  clock.advanceUntil({ actor: 'call', state: 'active' }, 1_000);

  expect(phone.calls.phase).toBe('active');
  expect(phone.calls.commands).toContain('ATA');
});
