import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { ReplyFramer } from '../../../protocols/module/reply-framer.js';
import { parseReport } from '../../../protocols/module/reports.js';
import { parseScanRow } from '../../../protocols/module/scan-table.js';
import { wire } from '../../actors/module/rig.js';

const EVENT = 'EVT:TCP CLIENT FD:0, RECVED LENGTH:4 DATA,FROM FD:0';
const line = (text) => ({ kind: 'line', text });
const data = (bytes) => ({ kind: 'data', data: new Uint8Array(Buffer.from(bytes)), prefix: '' });

function frame(bytes, cuts, expected = 0) {
  const framer = new ReplyFramer();
  framer.expectData(expected);
  const ends = [...cuts.map((cut) => cut % bytes.length), bytes.length].sort((a, b) => a - b);
  return ends.flatMap((end, index) => framer.push(bytes.subarray(ends[index - 1] ?? 0, end)));
}

const cuts = fc.array(fc.nat(), { maxLength: 12 });
const events = fc.array(fc.constant(EVENT), { maxLength: 2 });

test('any data survives any chunking, with events before and after it', () => {
  const payload = fc.uint8Array({ minLength: 1, maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(payload, events, events, cuts, (bytes, before, after, at) => {
      const frames = frame(wire(...before, bytes, ...after, 'CMDRSP:OK'), at, bytes.length);
      expect(frames).toEqual([
        ...before.map(line),
        data(bytes),
        ...after.map(line),
        line('CMDRSP:OK'),
      ]);
    }),
    { numRuns: 500 },
  );
});

test.each([
  'CMDRSP:OK',
  'CMDRSP:ERROR',
  'CMDRSP:ERROR\r\n',
  '\r\nCMDRSP:OK\r\n',
  EVENT,
  `${EVENT}\r\nmore`,
  '\n',
  '\r',
])('data that reads %j is still data', (payload) => {
  const bytes = wire(payload, 'CMDRSP:OK');
  for (let cut = 0; cut < bytes.length; cut++) {
    expect(frame(bytes, [cut], payload.length)).toEqual([data(payload), line('CMDRSP:OK')]);
  }
});

test('spaces after a result are dropped, and those after an SSID are kept', () => {
  expect(frame(wire('CMDRSP:sta_ssid:Car ', 'CMDRSP:OK ', 'CMDRSP:ERROR \t'), [])).toEqual(
    ['CMDRSP:sta_ssid:Car ', 'CMDRSP:OK', 'CMDRSP:ERROR'].map(line),
  );
});

test.each([4, 12, 14, 1_000])('an error in place of %i bytes is an error', (size) => {
  const framer = new ReplyFramer();
  framer.expectData(size);
  const frames = [...framer.push(wire('CMDRSP:ERROR')), ...framer.settle()];
  expect(frames).toEqual([line('CMDRSP:ERROR')]);
});

test('an event may stand between the pieces of a body', () => {
  const [first, second] = ['a'.repeat(1_024), 'b'.repeat(6)];
  const head = 'EVT: GET SUCCESS, resp data len 1030';
  fc.assert(
    fc.property(cuts, (at) => {
      const frames = frame(wire(head, EVENT, first, EVENT, second, 'CMDRSP:OK'), at);
      expect(frames).toEqual([
        line(head),
        line(EVENT),
        data(first),
        line(EVENT),
        data(second),
        line('CMDRSP:OK'),
      ]);
    }),
  );
});

test('data needs no line end of its own, and lines need no CR', () => {
  expect(frame(Buffer.from('1234CMDRSP:OK\n'), [], 4)).toEqual([data('1234'), line('CMDRSP:OK')]);
});

test('a line past the limit is dropped once, and one at the limit is kept', () => {
  const longest = 'x'.repeat(2_048);
  fc.assert(
    fc.property(cuts, (at) => {
      expect(frame(wire(longest, longest.repeat(3), 'next'), at)).toEqual([
        line(longest),
        { kind: 'overlong' },
        line('next'),
      ]);
    }),
  );
});

test('after any noise and a line end, the next line is read', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 5_000, size: 'max' }), cuts, (noise, at) => {
      expect(frame(wire(noise, 'CMDRSP:OK'), at).at(-1)).toEqual(line('CMDRSP:OK'));
    }),
  );
});

test.each([
  'Café am Eck',
  ' edges ',
  '',
  'aa:bb:cc:dd:ee:ff -1 1 NONE',
  'EVT:WLAN STA CONNECTED',
  '無線',
])('the SSID %j survives a scan row, and is no event', (ssid) => {
  const row = `${ssid} 02:00:00:00:00:01 -40 6 WPA2-AES`;
  expect(parseScanRow(row)).toEqual({
    ssid,
    bssid: '02:00:00:00:00:01',
    rssi: -40,
    channel: 6,
    security: 'WPA2-AES',
  });
  expect(parseReport(row)).toBeUndefined();
});

test('padding in an aligned table is no part of the SSID', () => {
  expect(parseScanRow('My Net        02:00:00:00:00:01  -40    6  WPA2-AES')?.ssid).toBe('My Net');
});
