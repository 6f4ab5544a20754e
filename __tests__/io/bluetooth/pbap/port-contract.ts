import assert from 'node:assert/strict';

export const CONTACTS = [
  { name: 'Home', number: '+441632960001' },
  { name: 'Garage', number: '+441632960002' },
  { name: 'Bäckerei', number: '+441632960004' },
];

/**
 * What the machines count on, from either side of the phonebook port, whose phone has `CONTACTS`.
 * It uses Node's own assertions, since the real side runs in the lab.
 */
export async function checkPhonebookPort(port, address: string, eventually) {
  const events = [];
  port.events.subscribe((event) => events.push(event));
  const ask = (command) => (port.commands[command.type](command), events.splice(0)[0]);
  const read = () =>
    ask({ type: 'phonebook.read', reader: 'contract', list: 'contacts', offset: 0, count: 8 });
  async function pull() {
    port.commands['phonebook.pull']({ address, folder: 'pb' });
    await eventually(() => assert.ok(events.length > 0));
    const sizes = { contacts: CONTACTS.length, top: 0, recent: 0 };
    assert.deepEqual(events.splice(0), [
      { type: 'phonebook.pulled', folder: 'pb', sizes, refused: 0 },
    ]);
  }

  await pull();
  assert.deepEqual(read().entries, CONTACTS.toReversed());
  assert.equal(ask({ type: 'phonebook.lookUp', number: '01632960002' }).name, 'Garage');
  assert.equal(ask({ type: 'phonebook.lookUp', number: '01632960999' }), undefined);

  await pull();
  assert.equal(read().total, CONTACTS.length, 'a second pull replaces the first');

  ask({ type: 'phonebook.clear' });
  assert.equal(read().total, 0);
  await port.close();
}
