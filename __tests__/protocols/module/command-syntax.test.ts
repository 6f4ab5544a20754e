import { readFileSync } from 'node:fs';

import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { Secret } from '../../../protocols/kernel/secret.js';
import { CommandReader, MAX_UNREAD_BYTES } from '../../../protocols/module/command-reader.js';
import { formatCommand, parseCommand } from '../../../protocols/module/command-syntax.js';
import { describeNeeding, shared } from '../../support/needs.js';

test.each([
  ['AT+ WIFISTATUS =STA, RSSI', { name: 'WIFISTATUS', mode: 'STA', item: 'RSSI' }],
  ['at+wifistatus= ap', { name: 'WIFISTATUS', mode: 'AP' }],
  ['AT+STAPING =10.0.0.1,10,100', { name: 'STAPING', address: '10.0.0.1', count: 10, size: 100 }],
  ['AT+SAPSTART=Car,11', { name: 'SAPSTART', ssid: 'Car', channel: 11 }],
  ['AT+WIFISCAN= two  spaces ', { name: 'WIFISCAN', ssid: ' two  spaces ' }],
  ['AT+WLMAC=C893FFDDEEBB', { name: 'WLMAC', mac: 'c8:93:ff:dd:ee:bb' }],
  ['AT+IPSEND=1,0,1,8', { name: 'IPSEND', role: 'server', socket: 0, peer: 1, length: 8 }],
  [
    'AT+IPDATARECV=0,0,1,2,9',
    { name: 'IPDATARECV', role: 'server', socket: 0, peer: 1, index: 2, size: 9 },
  ],
  [
    'AT+DATARECV=1,0,0,2,9',
    { name: 'IPDATARECV', role: 'client', socket: 0, peer: 0, index: 2, size: 9 },
  ],
  ['AT+MQTTSEND= a/b,{"x":1,"y":2}', { name: 'MQTTSEND', topic: 'a/b', message: '{"x":1,"y":2}' }],
])('%s is understood', (line, command) => {
  expect(parseCommand(line)).toEqual(command);
});

test.each([
  'AT',
  'AT+NOSUCH',
  'AT+CONSTRUCTOR',
  'AT+VERSION=1',
  'AT+STASTART',
  'AT+STASTART=a,b,c',
  'AT+SAPSTART=Car,99',
  `AT+SAPSTART=${'x'.repeat(32)}`,
  'AT+DATACTL=2',
  'AT+TCPSTART=65536,127.0.0.1',
  'AT+TCPSTART=80,127.1',
  'AT+WLMAC=010203040506',
  'AT+IPSEND=0,0,0,0',
  'AT+IPSEND=0,0,0,65537',
])('%s is no command', (line) => {
  expect(parseCommand(line)).toEqual({ name: 'UNKNOWN' });
});

test.each([
  [{ ssid: 'a,b' }, 'The SSID contains a comma'],
  [{ ssid: 'a\r\nAT+RST' }, 'The SSID contains a line end'],
  [{ ssid: 'ü'.repeat(17) }, 'The SSID must be 1 to 32 bytes long'],
  [{ ssid: 'a', password: new Secret('pass,word') }, 'The password contains a comma'],
  [{ ssid: 'a', password: new Secret('pass\0word') }, 'The password contains a NUL'],
])('%j is refused with the cause', (network, cause) => {
  expect(() => formatCommand({ name: 'STASTART', ...network })).toThrow(cause);
});

test('a line past the limit is refused', () => {
  const command = { name: 'MQTTSEND', topic: 't', message: 'x'.repeat(2_040) };
  expect(() => formatCommand(command)).toThrow('the limit is 2048');
});

test('any SSID and password either arrive unchanged or are refused', () => {
  const text = fc.string({ unit: fc.constantFrom(...' aü😀=,\r\n"\\+'), maxLength: 8 });
  fc.assert(
    fc.property(text, text, (ssid, password) => {
      const write = () => formatCommand({ name: 'STASTART', ssid, password: new Secret(password) });
      if (ssid === '' || /[,\r\n]/.test(ssid + password)) return expect(write).toThrow();
      const read = parseCommand(write());
      expect([read.ssid, read.password.reveal()]).toEqual([ssid, password]);
    }),
  );
});

test('a module reads commands and data whatever the line ends', () => {
  const reader = new CommandReader();
  reader.push(Buffer.from('\nAT+RST\nAT+VERSION\rAT+IPSEND=0,0,0,3\r'));
  const names = [1, 2, 3].map(() => reader.nextCommand()?.name);
  expect(names).toEqual(['RST', 'VERSION', 'IPSEND']);
  expect(reader.nextData(3)).toBeUndefined();
  reader.push(Buffer.from('\n\n\r\0'));
  expect([...reader.nextData(3)]).toEqual([10, 13, 0]);
});

test('an endless line is one unknown command, and a flood is cut off', () => {
  const reader = new CommandReader();
  expect(reader.push(Buffer.alloc(MAX_UNREAD_BYTES + 7, 'x'))).toBe(7);
  expect(reader.nextCommand()).toBeUndefined();
  reader.push(Buffer.from('AT+RST\r\nAT+VERSION\r\n'));
  expect([reader.nextCommand(), reader.nextCommand()]).toEqual([
    { name: 'UNKNOWN' },
    { name: 'VERSION' },
  ]);
});

test('after any noise and a line end, the next command is read', () => {
  fc.assert(
    fc.property(
      fc.array(fc.uint8Array({ maxLength: 3_000, size: 'max' }), { maxLength: 3 }),
      (chunks) => {
        const reader = new CommandReader();
        const commands = [];
        for (const chunk of [...chunks, Buffer.from('\r\nAT+STASTOP\r\n')]) {
          reader.push(chunk);
          for (let next; (next = reader.nextCommand());) commands.push(next);
        }
        expect(commands.at(-1)).toEqual({ name: 'STASTOP' });
      },
    ),
  );
});

describeNeeding(['shared'], "the vendor's AT guide", () => {
  test('every command of its examples is understood, and written back the same', () => {
    const reference = readFileSync(shared('reference/at-commands.txt'), 'utf8');
    const examples = [...reference.matchAll(/send_at (AT\+[^】]*)】/g)].map(([, line]) => line);
    expect(examples.length).toBeGreaterThan(25);
    const written = examples.map((line) => formatCommand(parseCommand(line)));
    expect(written).toEqual(examples.map((line) => line.replaceAll(' ', '')));
  });
});
