import { expect, test } from '@jest/globals';

import { driving, GARAGE, OFFICE, STRANGER } from '../../../support/story.js';

function opened(car = 'e39-mk4') {
  const drive = driving({ car });
  drive.car.monitor.open('telephone');
  drive.wait();
  const { telephone } = drive.car;
  return {
    ...drive,
    telephone,
    press: (...keys) => (telephone.press(...keys), drive.wait(400 + 200 * keys.length)),
    choose: (text: string) => (telephone.choose(text), drive.wait()),
  };
}

test.each([
  ['e39-mk4', 'dialPad'],
  ['e38-mk2', 'top8'],
])('the telephone of the %s opens on its %s', (car, page) => {
  expect(opened(car).telephone.page).toBe(page);
});

test('the dial pad sends the frames of a factory telephone', () => {
  const { press, frames } = opened();
  expect(frames().slice(-2)).toEqual(['C8 06 3B 21 42 02 20 B4', 'C8 05 3B 23 61 20 94']);
  press(...'123');
  expect(frames().at(-1)).toBe('C8 09 3B 23 63 20 31 32 33 5F F5');
});

test('a number is typed, corrected and dialled, and in the call the keys are tones', () => {
  const { telephone, press, tap, calls, wait } = opened();
  press('7');
  telephone.hold('delete');
  telephone.hold('0');
  press(...'4416329609995', 'delete');
  expect(telephone.shown.number).toBe(`${STRANGER}_`);
  tap('talk');
  calls.pickUp();
  wait();
  press(...'1#');
  expect([calls.list[0]?.number, calls.tones, telephone.shown.number]).toEqual([
    STRANGER,
    '1#',
    '1#_',
  ]);
});

test('the directory is turned page by page; one push shows a number, and a second dials it', () => {
  const { telephone, press, choose, calls } = opened();
  press('directory');
  expect(telephone.shown.entries).toEqual([
    'Bäckerei',
    'Breakdown ser',
    'Dentist',
    'Garage',
    'Home',
    'Office',
    'Parts, used',
    'Tyre shop',
  ]);
  press('next');
  expect(telephone.shown.entries).toEqual(['Voicemail', 'Dacha']);
  press('previous');
  choose('Office');
  expect([telephone.shown.name, telephone.shown.number, calls.list]).toEqual([
    'Office',
    OFFICE,
    [],
  ]);
  choose('Office');
  expect(calls.list).toMatchObject([{ number: OFFICE }]);
});

test('a page that lost a frame to collisions is drawn again', () => {
  const { car, bridge, telephone, press, events, wait } = opened();
  const jam = bridge.bus.traffic.subscribe(({ event }) => {
    if (event.type !== 'phonebook.page') return;
    car.bus.adapter.collideNext(4);
    jam.unsubscribe();
  });
  press('directory');
  wait(2_000);
  expect(events('ibus.outcome').map(({ outcome }) => outcome)).toContain('failed');
  expect([telephone.page, telephone.shown.entries.length]).toEqual(['directory', 8]);
});

test('Top 8 is reached from the dial pad, and the talk button dials its choice', () => {
  const { telephone, press, choose, tap, calls } = opened();
  press('top8');
  expect([telephone.page, telephone.shown.entries]).toEqual(['top8', ['Home', 'Garage', 'Office']]);
  choose('Garage');
  tap('talk');
  expect(calls.list).toMatchObject([{ number: GARAGE }]);
  press('dialPad');
  expect(telephone.page).toBe('dialPad');
});

test("last numbers use the directory's keys, on the dial pad", () => {
  const { telephone, press, ring, calls, wait } = opened();
  for (const caller of [GARAGE, STRANGER]) {
    ring(caller);
    calls.hangUp();
  }
  wait(5_000);
  const shown = ['next', 'next', 'previous'].map((key) => (press(key), telephone.shown.number));
  expect(shown).toEqual([`${STRANGER}_`, `${GARAGE}_`, `${STRANGER}_`]);
});

test('leaving the telephone forgets the number, and it opens on the dial pad again', () => {
  const { car, telephone, press, wait, tap, calls } = opened();
  press(...'123');
  car.monitor.press('menu');
  wait();
  tap('talk');
  expect(calls.list).toEqual([]);
  car.monitor.open('telephone');
  wait();
  expect([telephone.page, telephone.shown.number]).toEqual(['dialPad', '']);
});

test('after a fresh start, a key on the page that was left open brings the dial pad back', () => {
  const { bridge, telephone, press, choose, wait, calls } = opened();
  press('directory');
  bridge.crash('telephonePages');
  wait(10);
  bridge.crash('telephonePages');
  wait();
  choose('Home');
  expect([telephone.page, calls.list]).toEqual(['dialPad', []]);
});

test('the navigation dials a place', () => {
  const { car, wait, calls } = driving({ car: 'e39-mk4' });
  car.bus.send({ type: 'dial', src: 0x3b, dst: 0xc8, number: GARAGE });
  wait();
  expect(calls.list).toMatchObject([{ number: GARAGE }]);
});

test("Top 8 and the last numbers are in the bridge's menu for as long as the phone is there", () => {
  const { events, send, calls, phone, wait } = driving({ car: 'e39-mid' });
  const items = () => events('menu.page').findLast(({ page }) => page === 'telephone.top').items;
  expect(items()).toEqual(['Home', 'Garage', 'Office']);
  send({ type: 'menu.chosen', page: 'telephone.top', index: 2 });
  expect(calls.list).toMatchObject([{ number: OFFICE }]);
  phone.disconnect();
  wait();
  expect(items()).toEqual([]);
});
