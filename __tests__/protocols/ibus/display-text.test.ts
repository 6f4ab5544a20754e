import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { toDisplayText } from '../../../protocols/ibus/display-text.js';
import { fromDisplayText } from '../../support/display-text.js';

test.each([
  ['Björk', 'ascii', 'Bjork'],
  ['Björk', 'latin1', 'Björk'],
  ['Bjo\u0308rk', 'latin1', 'Björk'],
  ['Björk', 'cyrillic', 'Bjork'],
  ['Кино', 'ascii', 'Kino'],
  ['Кино', 'latin1', 'Kino'],
  ['Кино', 'cyrillic', '\xca\xe8\xed\xee'],
  ['東京', 'latin1', 'DongJing'],
  ['Yes 👍🏽', 'ascii', 'Yes :thumbsup:'],
  ['It’s “Live” – Dvořák', 'latin1', 'It\'s "Live" - Dvorák'],
  ['Ça³ Æ', 'latin1', 'Ca3 Ae'],
  [' Two\r\n\tlines\x06\x00 ', 'ascii', 'Two lines'],
])('%j on a display with %s is %j', (text, charset, shown) => {
  expect(toDisplayText(text, charset)).toBe(shown);
});

test('a Russian monitor shows a Cyrillic title in its own letters', () => {
  expect(fromDisplayText(toDisplayText('Всё идёт', 'cyrillic'), 'cyrillic')).toBe('Все идет');
});

test.each([
  ['ascii', /^[ -~]*$/],
  ['latin1', /^[ -~\xa1-\xfc]*$/],
  ['cyrillic', /^[ -~\xc0-\xff]*$/],
])('no text gives a control code, or a byte that %s lacks', (charset, allowed) => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary-ascii' }));
  fc.assert(fc.property(text, (any) => allowed.test(toDisplayText(any, charset))));
});
