import { readFileSync } from 'node:fs';

import { describe, expect, test } from '@jest/globals';

import { Address } from '../../../../protocols/ibus/address.js';
import { toHex } from '../../../../protocols/kernel/hex.js';
import { bareCar, CLUSTER, textsTo } from '../../../support/bare-car.js';
import { parseLog } from '../../../support/bus-log.js';

const [PLAY, STOP] = ['68 18 38 03 00', '68 18 38 01 00'];

describe('a MID', () => {
  test('shows titles once the changer plays', () => {
    const { play } = bareCar().fitMid().start();

    expect(textsTo(Address.MID, play(PLAY, '68 C0 23 40 20 "CD 7-01"', 10_000))).toContain(
      'First Song ',
    );
  });

  test('that reports its page unasked at wake-up shows them too', () => {
    const { play } = bareCar().fitMid().start(CLUSTER.high, 'C0 FF 20 00 B3 00');

    expect(textsTo(Address.MID, play(PLAY, '68 C0 23 40 20 "CD 7-01"', 10_000))).toContain(
      'First Song ',
    );
  });

  test('gets no text once the radio is off', () => {
    const { play } = bareCar().fitMid().start();
    play(PLAY, 3_000, STOP, 200);

    expect(textsTo(Address.MID, play('68 C0 21 00 00 20', 20_000))).toEqual([]);
  });

  test("leaves the radio's tone page and its keys alone", () => {
    const { play, phone } = bareCar().fitMid().start();
    play(PLAY, 3_000);
    // These labels are made up.
    const tonePage = [
      '68 C0 23 E0 20 "TONE"',
      '68 C0 21 E0 00 60 "<BAS" 05 "S >" 05 "<TRE" 05 "B >"',
    ];
    expect(textsTo(Address.MID, play(...tonePage, 1_000))).toEqual([]);

    play('C0 68 31 E0 00 00', 'C0 68 31 E0 00 40', 1_000);
    expect(phone.player.status).toBe('playing');
  });
});

describe('a board monitor', () => {
  test('shows titles again when the radio is switched off and on', () => {
    const { play, owner } = bareCar().fitNavigation().start();
    play(PLAY, 3_000);
    expect(owner()).toBe('bridge');
    play('F0 68 48 06', STOP, '68 F0 4A 00', '68 3B 46 02', 'F0 68 48 86', 5_000);

    const sent = play(
      'F0 68 48 06',
      '68 F0 4A FF',
      PLAY,
      '68 3B 23 62 10 "CDC 1-01"',
      'F0 68 48 86',
      20_000,
    );
    expect(textsTo(Address.GT, sent).join()).toContain('First Song');
  });

  test('shows titles though its navigation never identifies itself', () => {
    const { bus, start } = bareCar();
    bus.reply('68 3B 01', '3B BF 02 40');
    bus.reply('68 7F 01', '7F BF 02 40');

    expect(textsTo(Address.GT, start().play(PLAY, 3_000)).join()).toContain('First Song');
  });

  const withVideoModuleOnly = (radioConfirms) => () => {
    const { bus, start } = bareCar();
    bus.reply('68 3B 01', '3B FF 02 10');
    if (radioConfirms) bus.reply(/^3B 04 68 45 .[13579BDF]/, '68 3B 46 01');

    const sent = start().play(PLAY, '68 3B 23 C4 20 "CD 1-01"', 20_000);
    expect(textsTo(Address.GT, sent).join()).toContain('First Song');
  };
  test('with only a video module shows titles', withVideoModuleOnly(false));
  test("does so when the radio confirms the bridge's own request", withVideoModuleOnly(true));

  const screenRequests = (frames) =>
    frames.flatMap(({ message }) => (message.type === 'screenRequest' ? [message.flags] : []));

  test("has the radio's lists turned off again after MENU", () => {
    const { play } = bareCar().fitNavigation().start();
    play(PLAY, 3_000, 'F0 FF 48 34', '3B 68 45 91', '68 3B 46 01', 3_000);

    const sent = play('F0 68 48 30', '3B 68 45 10', '68 3B 23 62 10 "CDC 1-01"', 3_000);
    expect(screenRequests(sent)).toEqual([expect.arrayContaining(['headerOnly'])]);
  });

  test("keeps the owner's Audio+OBC when the changer is left", () => {
    const { play } = bareCar().fitNavigation().start(CLUSTER.high, '3B 68 45 02');
    play(PLAY, 3_000);

    expect(screenRequests(play('F0 68 48 23', STOP, 2_000))).not.toContainEqual([]);
  });
});

describe.each([true, false])('a radio of one line, with scroll_titles %s', (scroll_titles) => {
  function showingLongTitle() {
    const rig = bareCar({ config: { settings: { scroll_titles } } }).start(CLUSTER.e46);
    rig.phone.player.load([{ title: 'A made up title that is long', artist: 'Some band' }]);
    return rig;
  }

  test('keeps its own text for some seconds after a key has dismissed the title', () => {
    const { play } = showingLongTitle();
    play(PLAY, 4_500);

    expect(textsTo(Address.IKE, play('68 FF 3B 00', 5_000))).toEqual([]);
    expect(textsTo(Address.IKE, play(15_000))).toContain('A made up t');
  });

  test('is never sent 9D, which a CD54 shows as a stray glyph', () => {
    expect(textsTo(Address.IKE, showingLongTitle().play(PLAY, 25_000)).join()).not.toContain(
      '\x9d',
    );
  });
});

test.each([
  ['mid-start.log', Address.MID],
  ['radio-power.log', Address.GT],
])('at the end of %s the bridge has the screen', (name, display) => {
  const { play, owner } = bareCar();
  const entries = parseLog(readFileSync(`__tests__/fixtures/ibus/${name}`));
  const sent = play(...entries.flatMap(({ frame }) => [toHex(frame), 1_000]));

  expect(owner()).toBe('bridge');
  expect(textsTo(display, sent).join()).toContain('First Song');
});

describe('an old MIR', () => {
  const asMir = (frames) =>
    frames.flatMap(({ hex }) => (/^68 .. 3B 23 40 30 46/.test(hex) ? hex : []));

  test('is known by its answer, though its version is that of an old monitor', () => {
    const { bus, start } = bareCar();
    bus.reply('68 3B 01', '3B BF 02 40');
    bus.reply('3F 3B 00', '3B 3F A0 "0000000100703000000000000001022"');
    bus.reply('3F 3B 11', '3B 3F A0 "BMWM01S" 00 00');

    expect(asMir(start(CLUSTER.e46).play(PLAY, 2_000))).not.toEqual([]);
  });

  test("that answers nothing is known by the radio's title", () => {
    const { play } = bareCar().start(CLUSTER.e46);

    expect(asMir(play(PLAY, '68 3B 23 C4 20 "CD 1-01"', 2_000))).not.toEqual([]);
  });
});

test("a C43's title is wiped off a new screen before the bridge draws", () => {
  const { play } = bareCar().fitNavigation().start();
  const sent = play(PLAY, '68 3B 23 C4 20 "CD 1-01"', 3_000).filter(
    ({ message }) => message.dst === Address.GT,
  );

  expect(sent[0].hex).toBe('68 04 3B 46 0A 1B');
  expect(textsTo(Address.GT, sent).join()).toContain('First Song');
});

test("leaving the changer restores the navigation's own last request", () => {
  const { play } = bareCar().fitNavigation().start(CLUSTER.high, '3B 68 45 10');
  play(PLAY, 3_000);

  expect(play(STOP, 1_000).map(({ hex }) => hex)).toContain('3B 04 68 45 10 02');
});

test('a MID beside a navigation gets the titles if the radio writes there', () => {
  const { play } = bareCar().fitMid().fitNavigation().start();

  expect(textsTo(Address.MID, play(PLAY, '68 C0 23 40 20 "CD 7-01"', 3_000))).toContain(
    'First Song ',
  );
});
