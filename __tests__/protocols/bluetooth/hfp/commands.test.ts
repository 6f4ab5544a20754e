import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { encodeHandsFreeCommand as encode } from '../../../../protocols/bluetooth/hfp/commands.js';
import { isSameNumber, numberKey } from '../../../../protocols/bluetooth/hfp/phone-number.js';
import { Failure } from '../../../../protocols/kernel/failure.js';

test.each([
  [{ kind: 'dial', number: '+44 (0) 1632-960 001' }, 'ATD+441632960001;'],
  [{ kind: 'dial', number: '\u202a(202)\u00a0555\u20110100\u202c' }, 'ATD2025550100;'],
  [{ kind: 'dial', number: '*31#123,,4' }, 'ATD*31#123,,4;'],
  [{ kind: 'dialMemory', location: 3 }, 'ATD>3;'],
  [{ kind: 'hold', service: 'transfer' }, 'AT+CHLD=4'],
  [{ kind: 'hold', service: 'consultCall', index: 2 }, 'AT+CHLD=22'],
  [{ kind: 'responseHold', action: 'reject' }, 'AT+BTRH=2'],
  [{ kind: 'tone', digit: 'a' }, 'AT+VTS=A'],
  [{ kind: 'gain', target: 'microphone', level: 0 }, 'AT+VGM=0'],
  [{ kind: 'offerCodecs', codecs: ['cvsd', 'msbc'] }, 'AT+BAC=1,2'],
  [{ kind: 'custom', line: '+CGMI' }, 'AT+CGMI'],
  [{ kind: 'custom', line: 'AT+CGMI\r' }, 'AT+CGMI'],
])('%j is %s', (command, line) => expect(encode(command)).toBe(line));

test.each([
  [{ kind: 'dial', number: '1;+CHUP' }, /not a phone number/],
  [{ kind: 'dial', number: '1\rATA' }, /not a phone number/],
  [{ kind: 'dial', number: '>1' }, /not a phone number/],
  [{ kind: 'dial', number: ' ' }, /not a phone number/],
  [{ kind: 'dial', number: '1'.repeat(65) }, /up to 64/],
  [{ kind: 'dialMemory', location: 1.5 }, /memory location is a whole number/],
  [{ kind: 'hold', service: 'releaseCall' }, /index is a whole number/],
  [{ kind: 'tone', digit: '1\n' }, /A tone is one of/],
  [{ kind: 'gain', target: 'speaker', level: 16 }, /from 0 to 15/],
  [{ kind: 'custom', line: 'AT\rATD1;' }, /one line/],
])('%j is refused', (command, message) => expect(() => encode(command)).toThrow(message));

test('no number can put anything but a dial string on the link', () => {
  const unit = fc.oneof(
    fc.constantFrom(...'0123456789+;\r\n AT"'),
    fc.string({ unit: 'binary', maxLength: 1 }),
  );
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 6 }), (number) => {
      let line;
      try {
        line = encode({ kind: 'dial', number });
      } catch (error) {
        return error instanceof Failure;
      }
      return /^ATD[\d*#+,]+;$/.test(line);
    }),
    { numRuns: 2_000 },
  );
});

test.each([
  ['+441632960001', '01632960001', true],
  ['00441632960001', '+441632960001', true],
  ['+12025550100', '2025550100,12', true],
  ['+441632960001', '+491632960001', false],
  ['112', '112', true],
  ['112', '+441632960112', false],
])('%s and %s reach the same line: %s', (first, second, isSame) => {
  expect(isSameNumber(first, second) && numberKey(first) === numberKey(second)).toBe(isSame);
});
