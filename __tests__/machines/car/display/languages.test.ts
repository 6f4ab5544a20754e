import { describe, expect, test } from '@jest/globals';

import { parseConfig } from '../../../../actors/parse-config.js';
import { settingRows } from '../../../../machines/car/display/setting-rows.js';
import { WORDS } from '../../../../machines/car/display/words.js';
import { toDisplayText } from '../../../../protocols/ibus/display-text.js';
import { simulatedBridge } from '../../../../sim/simulated-bridge.js';

/** A car that answers only the question for its coding, with this first byte. */
function withCluster(coding, options = {}) {
  const { bridge, car, clock } = simulatedBridge({ strict: true, car: 'bare', ...options });
  car.bus.reply('18 80 14', `80 BF 15 ${coding} 00 00 00`);
  car.bus.say('80 BF 11 01');
  clock.advance(3_000);
  return { bridge, car, clock, language: () => bridge.latest('car.settings').settings.language };
}

describe("the menu's language", () => {
  test.each([
    ['00', 'de'],
    ['01', 'en'],
    ['42', 'en'],
    ['F3', 'it'],
    ['24', 'es'],
    ['05', 'en'],
    ['06', 'fr'],
    ['09', 'nl'],
    ['0A', 'ru'],
    ['0E', 'en'],
  ])('of a cluster coded %s is %s, with the key at position 1', (coding, language) => {
    expect(withCluster(coding).language()).toBe(language);
  });

  test.each([
    ['configured', { config: { settings: { language: 'en' } } }, 'en'],
    ['saved', { saved: { settings: { language: 'pl' } } }, 'pl'],
  ])("that is %s comes before the cluster's", (_, options, language) => {
    expect(withCluster('00', options).language()).toBe(language);
  });

  test("follows a change on the car's settings page, and saves nothing", () => {
    const { bridge, car, clock, language } = withCluster('00');
    car.bus.say('80 BF 15 06 00 00 00');
    clock.advance(100);
    expect([language(), bridge.latest('store.changed').state.settings]).toEqual(['fr', undefined]);
  });

  test('is stepped through all nine, and back to the cluster', () => {
    const { bridge } = withCluster('03');
    const labels = Array.from({ length: 11 }, () => {
      const event = bridge.latest('car.settings');
      const [{ label, command }] = settingRows(event, WORDS[event.settings.language]);
      bridge.send(command);
      return label;
    });

    expect(labels).toEqual([
      ...['Ling. auto', 'Spr. Deutsch', 'Lang. English', 'Idioma Español', 'Keel Eesti'],
      ...['Lang. Français', 'Ling. Italiano', 'Taal Nederl.', 'Język Polski', 'Язык Русский'],
      'Ling. auto',
    ]);
  });
});

describe.each(Object.entries(WORDS))('in %s', (language, words) => {
  const longerThan = (width, texts, charsets = ['latin1', 'cyrillic']) =>
    texts.filter((text) => charsets.some((charset) => toDisplayText(text, charset).length > width));

  test('each setting fits the narrowest monitor with each value, and the config takes that value', () => {
    const labels = [];
    let settings = { ...parseConfig({}).settings, language };
    for (let step = 0; step < 6; step++) {
      const rows = settingRows({ settings, followsCluster: step === 0 }, words);
      labels.push(...rows.map(({ label }) => label));
      const changes = Object.assign({}, ...rows.map(({ command }) => command.changes));
      settings = { ...parseConfig({ settings: changes }).settings, language };
    }
    expect(longerThan(14, labels)).toEqual([]);
  });

  test('no two settings have one name', () => {
    const names = Object.values(words.setting);
    expect([...new Set(names)]).toEqual(names);
  });

  test('the other rows fit it too, and the soft keys fit a MID', () => {
    const rows = Object.values(words).filter((word) => typeof word === 'string');
    expect(longerThan(14, rows)).toEqual([]);
    expect(longerThan(4, Object.values(words.keys), ['ascii'])).toEqual([]);
  });

  test('a pairing code fits a line without scrolling', () => {
    expect(longerThan(11, [`${words.code} 123456`], ['ascii'])).toEqual([]);
  });
});
