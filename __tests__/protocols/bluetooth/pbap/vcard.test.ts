import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { contactOf } from '../../../../protocols/bluetooth/pbap/contacts.js';
import { VCardReader } from '../../../../protocols/bluetooth/pbap/vcard-reader.js';
import { writeCard } from '../../../../sim/bluetooth/pbap/card-writer.js';

function read(...chunks: Uint8Array[]) {
  const reader = new VCardReader();
  return [...chunks.flatMap((chunk) => reader.read(chunk)), ...reader.end()].map(contactOf);
}

const card = (version: string, ...lines: string[]) =>
  ['BEGIN:VCARD', `VERSION:${version}`, ...lines, 'END:VCARD', ''].join('\r\n');
/** Each character of the lines is one byte. */
const one = (version: string, ...lines: string[]) =>
  read(Buffer.from(card(version, ...lines), 'latin1'))[0]!;
const utf8 = (text: string) => Buffer.from(text).toString('latin1');

describe('names', () => {
  test.each([
    ['2.1', ['FN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=D0=94=D0=B0=D1=', '=87=D0=B0'], 'Дача'],
    ['2.1', ['FN;QUOTED-PRINTABLE;CHARSET=ISO-8859-1:B=E4ckerei=', '', 'TEL:1'], 'Bäckerei'],
    ['2.1', ['FN;ENCODING=QUOTED-PRINTABLE:Tyre=', ' shop=0D=0AEast'], 'Tyre shop East'],
    ['2.1', ['FN;ENCODING=QUOTED-PRINTABLE:Home='], 'Home'],
    ['2.1', ['FN;CHARSET=windows-1251:\xc4\xe0\xf7\xe0'], 'Дача'],
    ['2.1', ['N;CHARSET=SHIFT_JIS:\x93\x8c\x8b\x9e;;;;'], '東京'],
    ['2.1', ['FN;CHARSET=no-such-thing:Home'], 'Home'],
    ['2.1', ['FN:B\xe4ckerei'], 'Bäckerei'],
    ['2.1', ['FN:Tyre', ' shop'], 'Tyre shop'],
    ['2.1', ['FN;ENCODING=BASE64:SG9t', '  ZQ==', ''], 'Home'],
    ['3.0', ['FN:Ty', ' re', '\t shop'], 'Tyre shop'],
    ['3.0', ['FN:B\xc3', ' \xa4ckerei'], 'Bäckerei'],
    ['3.0', [utf8('FN:Ba\u0308ckerei')], 'Bäckerei'],
    ['3.0', ['fn;x-note="a:b":Parts\\, used\\; new\\nC:\\\\'], 'Parts, used; new C:\\'],
    ['3.0', ['FN:', 'N:Shop\\;East;Tyre;and;The;Ltd'], 'The Tyre and Shop;East Ltd'],
    ['3.0', ['N:;;;;', 'ORG:Garage;Workshop'], 'Garage'],
    ['3.0', ['FN:A\x06\x1bB'], 'A B'],
    ['3.0', [`FN:${'x'.repeat(200)}`], 'x'.repeat(80)],
    ['3.0', ['NOTE:see', ' FN:Wrong', 'NICKNAME:Wrong'], ''],
    [
      '2.1',
      ['FN:Home', 'NOTE;ENCODING=QUOTED-PRINTABLE:see=', 'END:VCARD=', 'more', 'ORG:x'],
      'Home',
    ],
  ])('%s %j', (version, lines, name) => expect(one(version, ...lines).name).toBe(name));
});

describe('numbers', () => {
  test('are typed, the preferred one first, with no fax and no repeat', () => {
    const { numbers } = one(
      '3.0',
      'TEL;HOME;VOICE:1',
      'TEL;TYPE=WORK,FAX:2',
      'item1.TEL;type=CELL;type=pref:3',
      'TEL;TYPE="work,voice":4',
      'TEL:(1)',
    );
    expect(numbers).toEqual([
      { number: '3', kind: 'mobile' },
      { number: '1', kind: 'home' },
      { number: '4', kind: 'work' },
    ]);
  });

  test.each([
    ['+44 (0)1632 960-001', '+441632960001'],
    [utf8('\u202d+1 (202)\u00a0555\u20110100\u202c'), '+12025550100'],
    ['tel:+1-202-555-0100;ext=12', '+12025550100'],
    ['202 555 0100 x12', '2025550100'],
    ['2025550100pp12', '2025550100,,12'],
    ['2025550100\\,12', '2025550100,12'],
    ['1-202-GARAGE', '1202427243'],
    ['1;+CHUP', '1'],
    ['unknown', undefined],
    ['-1', undefined],
    ['', undefined],
  ])('%s is dialled as %s', (written, number) => {
    expect(one('3.0', `TEL:${written}`).numbers[0]?.number).toBe(number);
  });

  test("leave out those of a card's agent, and those inside a note", () => {
    const lines = [
      'AGENT:',
      'BEGIN:VCARD',
      'TEL:1',
      'END:VCARD',
      'NOTE;QUOTED-PRINTABLE:a=',
      'TEL:2',
      'TEL:3',
    ];
    expect(one('2.1', ...lines).numbers).toEqual([{ number: '3', kind: 'other' }]);
  });
});

test.each([
  ['X-IRMC-CALL-DATETIME;MISSED:20260131T143000', { kind: 'missed', time: '2026-01-31T14:30:00' }],
  [
    'X-IRMC-CALL-DATETIME;TYPE=DIALED:2026-01-31T14:30:00Z',
    { kind: 'dialled', time: '2026-01-31T14:30:00Z' },
  ],
  ['X-IRMC-CALL-DATETIME;RECEIVED:', { kind: 'received' }],
])('%s', (line, call) => expect(one('2.1', line).call).toEqual(call));

test('a photo of megabytes is passed over, folded or not', () => {
  const folded = Array.from({ length: 20_000 }, () => ` ${'QUJD'.repeat(18)}`);
  const contact = one(
    '2.1',
    'PHOTO;ENCODING=BASE64;JPEG:/9j/',
    ...folded,
    '',
    `PHOTO:${'A'.repeat(1e6)}`,
    'TEL:1',
  );
  expect(contact.numbers).toHaveLength(1);
});

test('a card that was cut short is left out, and its neighbours are kept', () => {
  const text = `${card('3.0', 'FN:A')}BEGIN:VCARD\r\nFN:B\r\n${card('3.0', 'FN:C')}BEGIN:VCARD\r\nTEL:01`;
  expect(read(Buffer.from(text)).map(({ name }) => name)).toEqual(['A', 'C']);
});

const BOOK =
  card('3.0', 'FN:Bäcke', ' rei', 'TEL:1') +
  writeCard('android', { name: 'Дача'.repeat(9), number: '2' });
const SAVED = {
  'as the phone sent it': Buffer.from(BOOK),
  'with LF': Buffer.from(BOOK.replaceAll('\r', '')),
  'with CR': Buffer.from(BOOK.replaceAll('\n', '')),
  'with a byte-order mark': Buffer.from(`\ufeff${BOOK}`),
  'with no last line end': Buffer.from(BOOK.trimEnd()),
  'as UTF-16': Buffer.from(`\ufeff${BOOK}`, 'utf16le'),
  'as big-endian UTF-16 with no mark': Buffer.from(BOOK, 'utf16le').swap16(),
};

test.each(Object.entries(SAVED))('a book reads the same %s, in chunks of any size', (_, bytes) => {
  for (const size of [1, 2, 3, 7, 64, bytes.length]) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    );
    expect(read(...chunks).map(({ name, numbers }) => [name, numbers[0]?.number])).toEqual([
      ['Bäckerei', '1'],
      ['Дача'.repeat(9), '2'],
    ]);
  }
});

test("any name survives both phones' ways of writing it", () => {
  const name = fc.string({
    unit: fc.constantFrom(...'aZ,;:\\="ßя東🚗n'),
    minLength: 1,
    maxLength: 40,
  });
  fc.assert(
    fc.property(fc.constantFrom('iphone', 'android'), name, (flavour, text) => {
      // Version 2.1 has no way to tell a backslash from an escape.
      fc.pre(flavour === 'iphone' || !text.includes('\\'));
      expect(read(Buffer.from(writeCard(flavour, { name: text })))[0]?.name).toBe(text);
    }),
  );
});

test('damaged cards never throw, and give only numbers that are safe to dial', () => {
  const words = [
    'BEGIN:VCARD\n',
    'END:VCARD\n',
    'AGENT:\n',
    'TEL:',
    'TEL;',
    'FN',
    'N:',
    'CHARSET=',
    'QUOTED-PRINTABLE',
    'B',
    '=0D',
    ...':;="\\\n\r 12',
  ];
  const piece = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...words) },
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
      const contacts = read(Buffer.from(card('2.1', 'TEL:1', pieces.join(''))));
      for (const { number } of contacts.flatMap(({ numbers }) => numbers))
        expect(number).toMatch(/^[\d*#+,]+$/);
    }),
    { numRuns: 1_000 },
  );
});
