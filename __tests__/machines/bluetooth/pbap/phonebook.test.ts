import { expect, test } from '@jest/globals';

import { MAX_CARDS } from '../../../../actors/bluetooth/pipeline/phonebook-port.js';
import { MAX_DOWNLOAD_ATTEMPTS } from '../../../../machines/bluetooth/pbap/phonebook.js';
import { driving, GARAGE, parked, STRANGER } from '../../../support/story.js';

function page({ bridge, events }, list: string, rest = {}) {
  bridge.send({ type: 'phonebook.read', reader: 'test', list, offset: 0, count: 20, ...rest });
  return events('phonebook.page').at(-1);
}
const names = (...args) => page(...args).entries.map(({ name, number }) => name || number);

const numbered = (length: number) =>
  Array.from({ length }, (_, at) => ({
    name: `Sample ${String(at).padStart(5, '0')}`,
    number: `+9990${String(at).padStart(7, '0')}`,
  }));

test.each(['iphone', 'android'])(
  "an %s's contacts are listed in the order of the alphabet",
  (flavour) => {
    expect(names(driving({ flavour }), 'contacts')).toEqual([
      ...['Bäckerei', 'Breakdown service', 'Dentist', 'Garage', 'Home'],
      ...['Office', 'Parts, used', 'Tyre shop', 'Voicemail', 'Дача'],
    ]);
  },
);

test('pages go round at both ends, and by initials', () => {
  const drive = driving();
  expect(names(drive, 'contacts', { offset: -4, count: 4 })).toEqual(['Voicemail', 'Дача']);
  expect(page(drive, 'contacts', { offset: 12, count: 4 }).offset).toBe(0);
  expect(names(drive, 'contacts', { count: 1, skip: 1 })).toEqual(['Dentist']);
  expect(names(drive, 'contacts', { count: 1, skip: -1 })).toEqual(['Дача']);
});

test('a call joins the recent ones when it has ended, and Top 8 is the favourites and then the most called', () => {
  const drive = driving();
  for (const caller of [STRANGER, '01632960008', '01632960008', GARAGE]) {
    drive.ring(caller);
    drive.calls.hangUp();
  }
  drive.wait(5_000);
  expect(names(drive, 'recent')).toEqual(['Garage', 'Tyre shop', 'Tyre shop', STRANGER]);
  expect(page(drive, 'recent').entries[0].call).toEqual({
    kind: 'missed',
    time: '2026-01-31T14:30:00',
  });
  expect(names(drive, 'top')).toEqual(['Home', 'Garage', 'Office', 'Tyre shop', STRANGER]);
});

test('5,000 contacts name a caller, and stay out of every snapshot and event', () => {
  const drive = parked({ flavour: 'android' });
  const inputs = [];
  drive.bridge.inputs.subscribe((input) => inputs.push(input));
  drive.calls.phonebook.contacts = numbered(5_000);
  drive.start();
  drive.ring('+99900004321');
  expect(drive.list()).toEqual(['Sample 04321 incoming']);
  expect(drive.bridge.latest('phonebook.state')?.sizes.contacts).toBe(5_000);
  expect(new Set(JSON.stringify([drive.bridge.checkpoint(), inputs]).match(/Sample \d+/g))).toEqual(
    new Set(['Sample 04321']),
  );
});

test('cards past the limit are left out, with a warning', () => {
  const { calls, start, bridge, warnings } = parked();
  calls.phonebook.contacts = 'BEGIN:VCARD\nTEL:1\nEND:VCARD\n'.repeat(MAX_CARDS.pb + 2);
  start();
  expect(bridge.latest('phonebook.state')?.sizes.contacts).toBe(MAX_CARDS.pb);
  expect(warnings()).toEqual(['The phonebook is too long: 2 cards are left out']);
});

test('a phone that refuses is asked only a few times, calls work without it, and a refresh asks again', () => {
  const drive = parked();
  drive.calls.phonebook.isShared = false;
  drive.start();
  drive.wait(100_000);
  expect(drive.events('phonebook.pull')).toHaveLength(MAX_DOWNLOAD_ATTEMPTS);
  expect(drive.warnings()).toEqual([
    'The phonebook could not be read: the phone did not allow access to its contacts',
  ]);
  expect(drive.phase()).toBe('idle');

  drive.calls.phonebook.isShared = true;
  drive.send({ type: 'phonebook.refresh' });
  expect(names(drive, 'contacts')).toHaveLength(10);
});

test.each([
  [100_000, 10, 0],
  [200_000, 0, 1],
])(
  'an owner who takes %i ms to allow access gets %i contacts and %i warnings',
  (delay, contacts, warnings) => {
    const drive = parked();
    drive.calls.phonebook.isAsking = true;
    drive.start();
    drive.wait(delay);
    drive.calls.phonebook.isAsking = false;
    drive.wait(11_000);
    expect(names(drive, 'contacts')).toHaveLength(contacts);
    expect(drive.warnings()).toHaveLength(warnings);
  },
);

test('the contacts leave with the phone', () => {
  const drive = driving();
  drive.phone.disconnect();
  drive.wait();
  expect(page(drive, 'contacts')).toMatchObject({ total: 0, entries: [] });
});

test('with the phonebook switched off, the phone is never asked', () => {
  const { events, phase } = driving({ config: { telephone: { phonebook: false } } });
  expect([phase(), events('phonebook.pull')]).toEqual(['idle', []]);
});
