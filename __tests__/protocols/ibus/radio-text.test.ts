import { expect, test } from '@jest/globals';

import { subjectOfTitle } from '../../../protocols/ibus/radio-text.js';

test.each([
  [0x40, 'CD \x036-99\x04    ', 'changer'],
  [0xc0, '\x07     \x08CD 3-07    ', 'changer'],
  [0x62, 'CDC 1-01', 'changer'],
  [0xc4, 'CD  -  ', 'changer'],
  [0xc1, 'NO MAGAZINE', 'changer'],
  [0x62, 'TR 00-086', 'disc'],
  [0x80, '\x07     \x08TAPE 1     ', 'tape'],
  [0x62, 'AUX', 'aux'],
  [0x40, '\x07-A4- \x08FM \x03 92.7\x04 ST', 'tuner'],
  [0x62, '\x03 92.8\x04 MHz  ', 'tuner'],
  [0x62, 'MWA \x03 630\x04 ', 'tuner'],
  [0x62, 'CULTURAL ', 'unknown'],
  [0x62, 'CD RADIO', 'unknown'],
  [0xa1, 'NDR 2', 'page'],
  [0x00, 'BASS', 'page'],
  [0x40, '\x03  NO DISC  \x04', undefined],
  [0x40, '   ', undefined],
])('in layout %d, %j is about: %s', (layout, text, subject) => {
  expect(subjectOfTitle({ layout, text })).toBe(subject);
});
