import { expect, test } from '@jest/globals';

import { AddressGuard } from '../../../io/module/address-guard.js';

// The guard opens no socket, and its resolver is a table, so nothing here can leave the machine.
function guardWith(allowed, table = {}) {
  const asked = [];
  const guard = new AddressGuard(allowed, async (name) => (asked.push(name), table[name]));
  return { guard, asked };
}

test.each(['127.0.0.1', '127.9.9.9', '::1', '::ffff:127.0.0.1'])(
  '%s is loopback',
  async (address) => {
    expect(await guardWith([]).guard.resolve(address)).toBe(address);
  },
);

test.each([
  '192.0.2.1',
  '0.0.0.0',
  '::',
  '::ffff:192.0.2.1',
  '127.1',
  'host.invalid',
  '127.0.0.1.invalid',
  '',
])('%j is refused without a lookup', async (host) => {
  const { guard, asked } = guardWith([]);
  await expect(guard.resolve(host)).rejects.toThrow('is not on loopback');
  expect(asked).toEqual([]);
});

test('localhost counts only if it resolves to loopback', async () => {
  expect(await guardWith([], { localhost: '127.0.0.1' }).guard.resolve('LocalHost.')).toBe(
    '127.0.0.1',
  );
  await expect(
    guardWith([], { localhost: '192.0.2.1' }).guard.resolve('localhost'),
  ).rejects.toThrow('loopback');
});

test('the user may allow a range, a name, or anything', async () => {
  const { guard } = guardWith(['192.0.2.0/25', 'broker.invalid'], {
    'broker.invalid': '198.51.100.1',
  });
  expect(await guard.resolve('192.0.2.127')).toBe('192.0.2.127');
  expect(await guard.resolve('broker.invalid')).toBe('198.51.100.1');
  await expect(guard.resolve('192.0.2.128')).rejects.toThrow('--allow 192.0.2.128');
  expect(guardWith(['any']).guard.admits('192.0.2.128')).toBe(true);
});

test('servers listen on loopback until an address beyond it is allowed', () => {
  const bindings = [[], ['broker.invalid'], ['192.0.2.1'], ['any']].map(
    (allowed) => guardWith(allowed).guard.bindAddress,
  );
  expect(bindings).toEqual(['127.0.0.1', '127.0.0.1', '0.0.0.0', '0.0.0.0']);
});

test.each(['192.0.2.0/33', '192.0.2', '*', ''])('%j cannot be allowed', (entry) => {
  expect(() => guardWith([entry])).toThrow('Cannot allow');
});
