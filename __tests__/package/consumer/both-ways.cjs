// For node:test: every entry loads both ways, and gives the very same objects.
const assert = require('node:assert/strict');
const { test } = require('node:test');

const ENTRIES = ['', '/machines', '/protocols', '/sim', '/testing'];

for (const entry of ENTRIES.map((path) => `dashbridge${path}`)) {
  test(`${entry} is one copy`, async () => {
    const [required, imported] = [require(entry), await import(entry)];

    assert.deepEqual(Object.keys(imported).sort(), Object.keys(required).sort());
    for (const name of Object.keys(imported)) assert.equal(imported[name], required[name], name);
  });
}

test('a failed assertion in a listener fails the test', () => {
  const { bridge } = require('dashbridge/testing').simulatedBridge({ strict: true });
  bridge.on('music.play', () => assert.equal(1, 2));

  assert.throws(() => bridge.send({ type: 'music.play' }), assert.AssertionError);
});
