import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import {
  GatewayReader,
  MAX_LINE_LENGTH,
} from '../../../../protocols/bluetooth/hfp/gateway-reader.js';
import { describeResult } from '../../../../protocols/bluetooth/hfp/outcomes.js';

const IPHONE =
  '+CIND: ("service",(0-1)),("call",(0-1)),("callsetup",(0-3)),("battchg",(0-5)),("signal",(0-5)),("roam",(0-1)),("callheld",(0-2))';
const ANDROID =
  '+CIND: ("call",(0,1)),("callsetup",(0-3)),("service",(0-1)),("signal",(0-5)),("roam",(0,1)),("battchg",(0-5)),("callheld",(0-2))';

const wire = (...lines: string[]) => Buffer.from(lines.map((line) => `\r\n${line}\r\n`).join(''));
const last = (...lines: string[]) => new GatewayReader().read(wire(...lines)).at(-1);

describe('indicators', () => {
  test.each([
    [IPHONE, '+CIEV: 1,1', { service: 1 }],
    [IPHONE, '+CIEV: 3,1', { callSetup: 1 }],
    [IPHONE, '+CIEV: 4,3', { battery: 3 }],
    [ANDROID, '+CIEV: 1,1', { call: 1 }],
    [ANDROID, '+CIEV:3,1', { service: 1 }],
    [ANDROID, '+CIEV: 7, 2', { callHeld: 2 }],
    [
      '+CIND: ("smsfull",(0,1)), ( "CALL" , (0,1)),(call_setup,(0-3))',
      '+CIEV: 3,2',
      { callSetup: 2 },
    ],
  ])('take their order from the phone, counting from 1 (%#)', (list, line, values) => {
    expect(last(list, line)).toEqual({ type: 'hfp.indicators', values });
  });

  test('are all read at once', () => {
    expect(last(ANDROID, '+CIND: 1,0,1,4,0,2,1')).toEqual({
      type: 'hfp.indicators',
      values: { call: 1, callSetup: 0, service: 1, signal: 4, roaming: 0, battery: 2, callHeld: 1 },
    });
  });

  test.each(['+CIEV: 0,1', '+CIEV: 8,1', '+CIEV: 2,9', '+CIEV: 2', '+CIEV: x,y'])(
    '%s changes nothing',
    (line) => expect(last(IPHONE, line)).toEqual({ type: 'hfp.unknownLine', line }),
  );
});

describe('callers', () => {
  test.each([
    ['+CLIP: "01632960001",129', { number: '01632960001' }],
    ['+CLIP: "441632960001",145', { number: '+441632960001' }],
    ['+CLIP: "+44 1632 960001",145,,,"Home"', { number: '+441632960001', name: 'Home' }],
    ['+CLIP: "1",129,,,"Bäckerei, Süd 🥨",0', { number: '1', name: 'Bäckerei, Süd 🥨' }],
    ['+CLIP: "1",129,"",128,"The "Old", Garage"', { number: '1', name: 'The "Old", Garage' }],
    ['+CLIP: "1",129,,,"A\x1b[2J\x06B"', { number: '1', name: 'A [2J B' }],
    ['+CLIP: "1",129,,,"Cut sho', { number: '1', name: 'Cut sho' }],
    ['+CLIP: "garage@example.com",129', { name: 'garage@example.com' }],
    ['+CLIP: "",128', {}],
    ['+CLIP: "",128,,,,1', {}],
    ['+CLIP: "-2",129', {}],
    ['+CLIP: "Anonymous",129', {}],
    ['+CLIP:', {}],
  ])('%s', (line, party) => expect(last(line)).toEqual({ type: 'hfp.caller', ...party }));
});

test.each([
  ['OK', { type: 'hfp.result', outcome: 'ok' }],
  [':OK', { type: 'hfp.result', outcome: 'ok' }],
  [':NO CARRIER', { type: 'hfp.result', outcome: 'noCarrier' }],
  ['BLACKLISTED', { type: 'hfp.result', outcome: 'blacklisted' }],
  ['+CME ERROR: 30', { type: 'hfp.result', outcome: 'cme', cme: 30 }],
  ['+CME ERROR: no network', { type: 'hfp.result', outcome: 'cme' }],
  [':RING', { type: 'hfp.ring' }],
  ['+BRSF:513', { type: 'hfp.features', features: ['threeWayCalling', 'codecNegotiation'] }],
  [
    '+CHLD: (0,1X,2,3)',
    { type: 'hfp.holdServices', services: ['releaseHeld', 'releaseCall', 'swap', 'merge'] },
  ],
  ['+CCWA: "2",129,1,"A, B"', { type: 'hfp.waitingCaller', number: '2', name: 'A, B' }],
  [
    '+CLCC: 2,1,5,0,0,"3",129,"A, B"',
    {
      type: 'hfp.listedCall',
      call: {
        index: 2,
        direction: 'incoming',
        status: 'waiting',
        multiparty: false,
        number: '3',
        name: 'A, B',
      },
    },
  ],
  [
    '+CLCC: 1,0,0,0,1',
    {
      type: 'hfp.listedCall',
      call: { index: 1, direction: 'outgoing', status: 'active', multiparty: true },
    },
  ],
  ['+BTRH: 1', { type: 'hfp.responseHold', action: 'accept' }],
  ['+COPS: 0,0,"Net, Inc"', { type: 'hfp.operator', operator: 'Net, Inc' }],
  ['+COPS: 0', { type: 'hfp.operator', operator: '' }],
  ['+CNUM: ,"5",129,,5', { type: 'hfp.subscriber', number: '5', service: 'fax' }],
  ['+BINP: "+6"', { type: 'hfp.voiceTag', number: '+6' }],
  ['+BVRA: 1,2', { type: 'hfp.voiceRecognition', active: true }],
  ['+BSIR: 0', { type: 'hfp.inBandRing', provided: false }],
  ['+VGS=7', { type: 'hfp.gain', target: 'speaker', level: 7 }],
  ['+VGM: 99', { type: 'hfp.gain', target: 'microphone', level: 15 }],
  ['+BCS: 2', { type: 'hfp.codecChosen', codec: 'msbc' }],
  ['+BCS: 9', { type: 'hfp.codecChosen' }],
  ['+XAPL=iPhone,2', { type: 'hfp.unknownLine', line: '+XAPL=iPhone,2' }],
  ['constructor:1', { type: 'hfp.unknownLine', line: 'constructor:1' }],
])('%s is understood', (line, report) => expect(last(line)).toEqual(report));

test('an error number is put into words', () => {
  expect(describeResult({ outcome: 'cme', cme: 30 })).toBe('there is no network');
  expect(describeResult({ outcome: 'cme', cme: 99 })).toBe('the phone reported error 99');
});

test('the reports are the same however the bytes are cut, even inside a letter', () => {
  const bytes = wire(IPHONE, '+CIEV: 3,1', 'RING', '+CLIP: "1",129,,,"Дача, 東京"', 'OK');
  const whole = new GatewayReader().read(bytes);
  expect(whole).toHaveLength(5);
  fc.assert(
    fc.property(fc.array(fc.nat(bytes.length)), (cuts) => {
      const reader = new GatewayReader();
      const ends = [...cuts.toSorted((a, b) => a - b), bytes.length];
      expect(
        ends.flatMap((end, at) => reader.read(bytes.subarray(ends[at - 1] ?? 0, end))),
      ).toEqual(whole);
    }),
  );
});

test('an endless line is dropped, and the next one is read', () => {
  const reader = new GatewayReader();
  for (let read = 0; read < 100; read++)
    expect(reader.read(Buffer.alloc(MAX_LINE_LENGTH, 'x'))).toEqual([]);
  expect(reader.read(wire('RING'))).toEqual([{ type: 'hfp.overlongLine' }, { type: 'hfp.ring' }]);
});

test('damaged lines never throw, never hide the next result, and carry no control codes', () => {
  const names = fc.constantFrom(
    '+CIND:',
    '+CIEV:',
    '+CLIP:',
    '+CLCC:',
    '+CCWA:',
    '+COPS:',
    '+CNUM:',
    '+BTRH:',
    '',
  );
  const piece = fc.oneof(
    fc.constantFrom(',', '"', '1', '(', ')', '\x00', '\x1b'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  fc.assert(
    fc.property(
      names,
      fc.array(piece, { maxLength: 30 }),
      fc.uint8Array(),
      (name, pieces, noise) => {
        const reports = new GatewayReader().read(
          Buffer.concat([noise, wire(IPHONE, name + pieces.join(''), 'OK')]),
        );
        expect(reports.at(-1)).toEqual({ type: 'hfp.result', outcome: 'ok' });
        expect(JSON.stringify(reports)).not.toMatch(/(?<!\\)\\u00[01]/);
      },
    ),
    { numRuns: 500 },
  );
});
