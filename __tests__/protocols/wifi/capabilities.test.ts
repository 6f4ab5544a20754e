import { expect, test } from '@jest/globals';

import { notifiedCapabilities, parseCapabilities } from '../../../protocols/wifi/capabilities.js';
import { parseElements, parseSecurity } from '../../../protocols/wifi/elements.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const elements = (text) => parseElements(hex(text));

test.each([
  ['', { qos: false, ht: false, vht: false, he: false, widthMhz: 20 }],
  ['dd07 0050f2020001 2f', { qos: true, ht: false, qosInfo: 0x2f }],
  ['2d02 0200', { qos: true, ht: true, widthMhz: 40 }],
  ['2d02 0200 bf01 00 ff01 23', { vht: true, he: true, widthMhz: 80 }],
])('the elements "%s" tell what a station can do', (text, wanted) => {
  expect(parseCapabilities(elements(text))).toMatchObject(wanted);
});

test.each([
  ['07 00 01', { widthMhz: 40 }],
  ['07 01 01', { streams: 1 }],
  ['15 02 12', { widthMhz: 80, streams: 2 }],
  ['15 00 12', {}],
  ['07 00', {}],
])('the action frame %s changes just what it names', (text, wanted) => {
  expect(notifiedCapabilities(hex(text))).toEqual(wanted);
});

test('an RSN element that ends early takes the defaults', () => {
  expect(parseSecurity(elements('3006 0100 000fac02'))).toMatchObject({
    group: 'TKIP',
    pairwise: 'CCMP-128',
    akm: 1,
    managementProtection: 'off',
  });
});
