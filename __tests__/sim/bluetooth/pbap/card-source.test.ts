import { test } from '@jest/globals';

import { phonebookPort } from '../../../../actors/bluetooth/pipeline/phonebook-port.js';
import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { SimulatedCardSource } from '../../../../sim/bluetooth/pbap/card-source.js';
import { checkPhonebookPort, CONTACTS } from '../../../io/bluetooth/pbap/port-contract.js';

test.each(['iphone', 'android'])(
  "an %s's cards keep the phonebook port's contract",
  async (flavour) => {
    const clock = new VirtualClock();
    const source = new SimulatedCardSource(clock, () => ({ flavour, history: [] }));
    source.book.contacts = CONTACTS;
    await checkPhonebookPort(phonebookPort(source), '02:00:00:00:00:01', (check) => {
      clock.advance(1_000);
      check();
    });
  },
);
