import { expect, test } from '@jest/globals';

import { nearestNames } from '../../../protocols/kernel/suggestion.js';

const NAMES = ['dsp', 'a2dpSink', 'a2dpSource', 'wifiStation', 'changer', 'call', 'de'];

test.each([
  ['a2dp', ['a2dpSink', 'a2dpSource']],
  ['A2DPSINK', ['a2dpSink']],
  ['chnager', ['changer']],
  ['cal1', ['call']],
  ['station', ['wifiStation']],
  ['changerMachine', ['changer']],
  ['zebra', []],
  ['dk', []],
  ['', []],
  ['x'.repeat(100), []],
])('"%s" suggests %j', (typed, names) => {
  expect(nearestNames(typed, NAMES)).toEqual(names);
});
