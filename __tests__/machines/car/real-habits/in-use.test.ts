import { describe, expect, test } from '@jest/globals';

import { Address } from '../../../../protocols/ibus/address.js';
import { bareCar, CLUSTER, textsTo } from '../../../support/bare-car.js';
import { playing } from '../../../support/story.js';

const [PLAY, PAUSE, SKIP] = ['68 18 38 03 00', '68 18 38 02 00', '68 18 38 0A 00'];
const WHEEL_NEXT = ['50 68 3B 01', '50 68 3B 21'];
const TITLE = '68 3B 23 62 10 "CDC 1-01"';

function onMonitor() {
  const rig = bareCar().fitNavigation().start();
  rig.play(PLAY, 3_000);
  return rig;
}

test.each([
  ['the TV', ['3B 68 4E 01 00', 'ED F0 4F 11 12'], ['3B 68 4E 00 00', 'ED F0 4F 12 11']],
  ['the tone menu', ['68 3B 37 82 02 10 00'], ['68 3B 46 08']],
  ['the info menu', ['F0 FF 47 00 38', TITLE, '68 3B 21 60 00 40 "RDS"'], ['68 3B 46 0C']],
  ['an announcement that pauses the changer', [PAUSE, '68 3B 23 62 10 " NDR 2 "'], [PLAY]],
  ['an announcement that does not', ['68 3B 23 62 10 " NDR 2 "'], [TITLE]],
  ["a call on the car's own telephone", ['C8 E7 2C 35'], ['C8 E7 2C 10']],
])('%s keeps the screen and the keys until it ends', (_, begin, end) => {
  const { play, phone } = onMonitor();
  const sent = play(...begin, ...WHEEL_NEXT, 'F0 68 48 12', 'F0 68 48 92', 10_000);
  expect([textsTo(Address.GT, sent), phone.player.trackNumber]).toEqual([[], 1]);

  expect(textsTo(Address.GT, play(...end, 3_000)).join()).toContain('First Song');
  expect(phone.player.status).toBe('playing');
});

test.each([
  ['a skip', [...WHEEL_NEXT, SKIP, TITLE]],
  ['a poll', ['68 18 38 00 00', TITLE]],
  ['a seek', ['68 18 38 04 01', TITLE, 4_000, PLAY, TITLE]],
])('the title that the radio writes after %s leaves the map alone', (_, frames) => {
  const { play } = onMonitor();
  play('F0 FF 48 34', '3B 68 45 91', '68 3B 46 01', 3_000);

  expect(textsTo(Address.GT, play(...frames, 10_000))).toEqual([]);
});

test('a radio that the driver hides with the display key stays hidden through a skip', () => {
  const { play } = onMonitor();
  play('F0 68 48 30', '68 3B 46 02', '68 3B 46 0C', 3_000);

  expect(textsTo(Address.GT, play(SKIP, TITLE, 10_000))).toEqual([]);
});

test('a page that the MID has never reported before loses nothing', () => {
  const { play, owner } = bareCar().fitMid().start();
  play(PLAY, 3_000, 'C0 FF 20 00 00 00', 'C0 FF 20 40 55 00');

  expect(owner()).toBe('bridge');
});

test('a MID is labelled again after a radio that writes to all displays', () => {
  const { play } = bareCar().fitMid().start();
  play(PLAY, 3_000);

  expect(textsTo(Address.MID, play('68 E7 21 C0 00 00 " 1" 05 "2 "', 400)).join()).toContain(
    'Menu',
  );
});

test('the menu of a CD53 stays open when the first of two presses only clears the line', () => {
  const { play } = bareCar().start(CLUSTER.e46);
  play(PLAY, 3_000, '68 18 38 06 02', 1_000, '68 FF 3B 00', 500);

  expect(textsTo(Address.IKE, play(SKIP, 1_000)).at(-1)).toBe('Devices');
});

test('a caller comes before a line that the driver has cleared', () => {
  const { play, phone } = bareCar().start(CLUSTER.e46);
  play(PLAY, 3_000, '68 FF 3B 00');
  phone.calls.ring('+441632960002');

  expect(textsTo(Address.IKE, play(1_000))).toContain('Garage');
});

describe.each(['e46-cd53', 'e39-mid', 'e39-iris', 'e46-mir', 'e36-cd43', 'e39-tv'])(
  'in the %s',
  (name) => {
    test('the tone page stays, and then the title returns', () => {
      const { car, sentAfter, wait } = playing({ car: name });
      wait(6_000);
      expect(car.radio.display).toMatch(/Song|Exam/);
      car.radio.press('tone');
      wait(300);
      expect(sentAfter(() => undefined, 7_000).filter(({ message }) => 'text' in message)).toEqual(
        [],
      );

      wait(3_000);
      expect(car.radio.display).toContain('First Song');
    });
  },
);

test('a TV picture that comes back with the key stays, though the changer resumes beneath it', () => {
  const { play, owner } = bareCar().fitNavigation().start();
  play('80 BF 11 00', 2_000, '80 BF 11 01', 'ED F0 4F 11 12', 1_400, PLAY, TITLE, 10_000);

  expect(owner()).toBe('tv');
});

test("the text of the car's own telephone stays on a MID until the radio writes its changer title", () => {
  const { play } = bareCar().fitMid().start();
  play(PLAY, 3_000, 'C8 C0 23 05 20 "PIN-CODE EINGEBEN!"');
  expect(textsTo(Address.MID, play(4_000))).toEqual([]);

  expect(textsTo(Address.MID, play('68 C0 23 40 20 "CD 7-01"', 500))).toContain('First Song ');
});
