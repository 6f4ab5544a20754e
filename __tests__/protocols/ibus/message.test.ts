import { readFileSync } from 'node:fs';

import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { describeFrame } from '../../../protocols/ibus/describe.js';
import { decodeMessage, encodeMessage, MESSAGE_TYPES } from '../../../protocols/ibus/message.js';
import { fromHex, toHex } from '../../../protocols/kernel/hex.js';
import { readSharedLog, sharedLogs, withChecksum } from '../../support/frames.js';
import { describeNeeding, shared } from '../../support/needs.js';
import { parseLog } from '../../support/bus-log.js';

/** Source, destination, command and data; the length and the checksum are added. */
function frameOf(hex: string) {
  const [src, dst, command, ...data] = fromHex(hex);
  return withChecksum(src, dst, command, data);
}

describe('what a frame says', () => {
  test.each([
    ['18 FF 02 01', { type: 'pong', justStarted: true, variant: 0 }],
    ['68 18 38 04 00', { type: 'changerRequest', request: 'seekBack' }],
    ['68 18 38 0A 01', { type: 'changerRequest', request: 'previous' }],
    ['68 18 38 05 00', { type: 'changerRequest', request: 'next', blaupunkt: true }],
    ['68 18 38 06 01', { type: 'changerRequest', request: 'disc', disc: 1 }],
    ['68 18 38 0B 02', { type: 'changerRequest', request: 0x0b02 }],
    ['18 68 39 02 09 00 21 00 06 12', { status: 'playing', loaded: [1, 6], disc: 6, track: 12 }],
    ['68 6A 36 76', { type: 'tone', setting: 'bass', level: -6 }],
    ['F0 68 32 21', { type: 'volume', direction: 'up', steps: 2 }],
    ['50 C8 3B 90', { type: 'wheelButton', button: 'talk', action: 'hold' }],
    ['50 C8 3B 40', { type: 'wheelMode', mode: 'telephone' }],
    ['F0 68 48 91', { type: 'monitorButton', button: 'preset1', action: 'release' }],
    ['F0 3B 49 02', { type: 'monitorKnob', clockwise: false, steps: 2 }],
    [
      '68 3B 21 61 00 41 48 69 06',
      { type: 'menuText', field: 1, flags: ['buffer'], text: 'Hi\x06' },
    ],
    ['3B 68 31 60 00 42', { type: 'menuButton', layout: 0x60, key: 2, action: 'release' }],
    ['C8 E7 2B 31', { type: 'telephoneLamps', red: 'on', yellow: 'off', green: 'flashing' }],
    ['C8 3B 24 06 00 33', { type: 'partText', layout: 6, text: '3' }],
    ['80 E7 24 06 00 33', { type: 'computerText', property: 'range', text: '3' }],
    ['80 BF 11 07', { type: 'ignition', position: 'cranking' }],
    ['80 BF 13 01 11 00', { type: 'sensors', gear: 'reverse', handbrake: true }],
    [
      '80 BF 15 F2 42',
      { cluster: 'e46', language: 'americanEnglish', units: ['fahrenheit', 'miles'] },
    ],
    ['80 BF 17 40 E2 01', { type: 'odometer', km: 123_456 }],
    ['80 BF 18 32 1E', { type: 'speed', kmh: 100, rpm: 3000 }],
    ['80 BF 19 FB FB 00', { outsideC: -5, coolantC: -5 }],
    ['80 BF 19 1E 82 00', { outsideC: 30, coolantC: 130 }],
    ['00 BF 7A 51 20', { doors: ['driver'], lids: ['boot'], locking: 'unlocked' }],
    ['D0 BF 5B A0 20 04 00', { on: ['left'], faults: ['left'], flash: true, fastFlash: true }],
    ['E8 D0 59 11 01', { lightsWanted: true, level: 1, reasons: ['dusk'] }],
    ['B0 7F AA 10 10', { type: 'mapScale', metres: 1_000 }],
    ['3F 3B 11', { type: 'diagnosticRequest', job: 'readSystem' }],
    ['3F 60 1B', { type: 'diagnosticRequest', job: 'readStatus' }],
    ['80 30 1B 00', { type: 'checkControlAcknowledged' }],
    [
      '60 3F A0 00 0A 14 1E 28 FF FF FF 32 01 00',
      {
        active: true,
        rear: { left: 10, right: 20, centreLeft: 30, centreRight: 40 },
        front: { left: null, centreRight: 50 },
      },
    ],
    ['ED F0 4F 11 12', { on: true, source: 'tv', format: { standard: 'pal', aspect: '16:9' } }],
  ])('%s', (hex, fields) => {
    expect(decodeMessage(frameOf(hex))).toMatchObject(fields);
  });

  test.each([
    ['an unheard-of command', '68 18 EE 01 02'],
    ['a message that is cut short', '80 BF 18 32'],
    ['a time that is not decimal', '7F 80 1F 40 2F 26 06 00 07 20 11'],
  ])('%s is unknown, and keeps its bytes', (_, hex) => {
    const [src, dst, command, ...data] = fromHex(hex);
    expect(decodeMessage(frameOf(hex))).toEqual({ type: 'unknown', src, dst, command, data });
  });

  test('any frame decodes to plain data that encodes to the same meaning', () => {
    const address = fc.constantFrom(0x3b, 0x3f, 0x60, 0x68, 0x73, 0x80);
    const byte = fc.oneof(fc.nat(0x12), fc.nat(0xff));
    const data = fc.array(byte, { maxLength: 12, size: 'max' });
    const seen = new Set();
    fc.assert(
      fc.property(address, address, data, (src, dst, bytes) => {
        const messages = Array.from({ length: 256 }, (_, command) =>
          decodeMessage(withChecksum(src, dst, command, bytes)),
        );
        for (const { type } of messages) seen.add(type);
        const json = JSON.stringify(messages);
        const again = JSON.parse(json).map((message) => decodeMessage(encodeMessage(message)));
        expect(JSON.stringify(again)).toBe(json);
      }),
      { numRuns: 200 },
    );
    expect(seen.size).toBeGreaterThan(MESSAGE_TYPES.length * 0.85);
  });
});

describe('a frame on one line', () => {
  test.each([
    ['68 18 01', 'RAD  > CDC   ping'],
    ['80 BF 18 32 1E', 'IKE  > GLO   speed kmh=100 rpm=3000'],
    [
      '00 BF 7A 13 00',
      'GM   > GLO   doors doors=driver,passenger locking=unlocked interiorLamp=no',
    ],
    ['F2 68 EE 01 02', 'F2   > RAD   unknown command=0xEE data=0102'],
    [
      '68 3B 23 62 10 1B 5B 9B 22 F6',
      'RAD  > GT    titleText layout=0x62 option=0x10 text="\\x1B[\\x9B\\x22ö"',
    ],
  ])('%s', (hex, line) => {
    expect(describeFrame(frameOf(hex))).toBe(line);
  });
});

describeNeeding(['shared'], 'published frames', () => {
  test('every example of the fact sheet has a type, and encodes to the same bytes', () => {
    const sheet = readFileSync(shared('ibus/protocol.md'), 'utf8');
    const examples = [...sheet.matchAll(/`((?:[0-9A-F]{2} ){4,}[0-9A-F]{2})`/g)].map(
      ([, hex]) => hex,
    );
    const messages = examples.map((hex) => decodeMessage(fromHex(hex)));

    expect(examples.length).toBeGreaterThan(150);
    expect(messages.filter(({ type }) => type === 'unknown')).toEqual([]);
    expect(messages.map((message) => toHex(encodeMessage(message)))).toEqual(examples);
  });

  test('at least 95% of the recorded frames have a type', () => {
    const types = sharedLogs()
      .flatMap(([name, frames]) => (frames ? parseLog(readSharedLog(name)) : []))
      .map(({ frame }) => decodeMessage(frame).type);
    expect(types.filter((type) => type !== 'unknown').length / types.length).toBeGreaterThan(0.95);
  });
});
