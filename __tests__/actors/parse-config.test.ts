import { expect, test } from '@jest/globals';

import { parseConfig } from '../../actors/parse-config.js';

test.each([
  [{ settings: { lang: 'de' } }, 'unknown key "settings.lang" (did you mean "settings.language"?)'],
  [{ ibus: { language: 'de' } }, 'unknown key "ibus.language" (did you mean "settings.language"?)'],
  [{ ibus: { zebra: 1 } }, /unknown key "ibus.zebra"$/],
  [{ sim: { car: 'e46' } }, /cannot be "e46" \(did you mean "e46-cd53"[^)]*\): choose from/],
  [{ sim: { car: 'golf' } }, 'sim.car cannot be "golf": choose from'],
  [{ settings: { language: 'xx' } }, 'settings.language cannot be "xx": choose from'],
  [{ settings: { map_zoom: '100' } }, 'settings.map_zoom must be 100, without quotes'],
  [{ ibus: { port: '' } }, 'ibus.port must not be empty'],
  [{ ibus: 5 }, 'ibus must be a table, not a number'],
  [{ power: { delay_s: 1.5 } }, 'power.delay_s must be a whole number'],
  [{ power: { delay_s: 1e9 } }, /power.delay_s must be at most \d+$/],
  [{ actors: [{ id: 'a' }] }, 'actors.0.module is missing'],
  [{ mqtt: { password: 1234 } }, /mqtt.password must be text, not a number$/],
])('%j is explained', (config, message) => {
  expect(() => parseConfig(config)).toThrow(message);
});
