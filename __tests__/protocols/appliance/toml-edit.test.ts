import { readFileSync } from 'node:fs';

import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { parseConfigBytes } from '../../../io/kernel/config-file.js';
import { withSettings } from '../../../protocols/appliance/toml-edit.js';

const PORT = { table: 'ibus', key: 'port', value: '/dev/new' };
const edited = (text) => Buffer.from(withSettings(Buffer.from(text), [PORT])).toString();

test.each([
  ['an empty file', '', '[ibus]\nport = "/dev/new"\n'],
  [
    'a value with a comment',
    '[ibus]\n  port="/old"  # mine\n',
    '[ibus]\n  port="/dev/new"  # mine\n',
  ],
  ['quoted names', `[ "ibus" ]\n'port' = '''\n/old'''\n`, `[ "ibus" ]\n'port' = "/dev/new"\n`],
  [
    'a table without the key',
    '[ibus] # bus\ncts = true',
    '[ibus] # bus\ncts = true\nport = "/dev/new"',
  ],
  [
    'an example in a comment',
    '[ibus]\n## Where.\n# port = "x"\n\n[radio]\n',
    '[ibus]\n## Where.\n# port = "x"\nport = "/dev/new"\n\n[radio]\n',
  ],
  [
    "another table's example",
    '[ibus]\n[module]\n# port = "x"\n',
    '[ibus]\nport = "/dev/new"\n[module]\n# port = "x"\n',
  ],
  [
    'an example inside an array',
    '[ibus]\nsources = [\n# port = 1\n]',
    '[ibus]\nsources = [\n# port = 1\n]\nport = "/dev/new"',
  ],
  [
    "another table's key",
    '[module]\nport = "/old"',
    '[module]\nport = "/old"\n\n[ibus]\nport = "/dev/new"\n',
  ],
  ['a dotted key', 'ibus . port = "/old"\n', 'ibus . port = "/dev/new"\n'],
  [
    'a dotted neighbour',
    'ibus.cts = true # a\n[radio]\n',
    'ibus.cts = true # a\nibus.port = "/dev/new"\n[radio]\n',
  ],
  ['an inline table', 'ibus = { port = "/old" }', 'ibus = { port = "/dev/new" }'],
  ['an inline neighbour', 'ibus = { cts = true, }', 'ibus = { cts = true, port = "/dev/new", }'],
  ['an empty inline table', 'ibus = {}', 'ibus = { port = "/dev/new" }'],
  [
    'a look-alike in a string',
    'a = """\n[ibus]\nport = "x"\n"""\n',
    'a = """\n[ibus]\nport = "x"\n"""\n\n[ibus]\nport = "/dev/new"\n',
  ],
  [
    "an own actor's input",
    '[[actors]]\ninput.ibus.port = 1\n',
    '[[actors]]\ninput.ibus.port = 1\n\n[ibus]\nport = "/dev/new"\n',
  ],
])('%s', (_case, before, after) => {
  expect(edited(before)).toBe(after);
});

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  [
    'a Windows code page, with CR LF',
    (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'),
  ],
  ['CR alone', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', utf16be],
])('a file saved as %s stays so', (_case, save) => {
  const rest = 'cts = true # für später, à côté\n';

  const result = withSettings(save(`[ibus]\n${rest}`), [PORT]);

  expect(Buffer.from(result)).toEqual(save(`[ibus]\n${rest}port = "/dev/new"\n`));
});

test('any text comes back as that text, and changes nothing else', () => {
  const packaged = readFileSync('deploy/config.toml');
  const before = parseConfigBytes(packaged, 'config');
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'"\'\\\n\r#[]=$&\x7f'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
  });
  fc.assert(
    fc.property(text, (value) => {
      const result = withSettings(packaged, [{ table: 'telephone', key: 'microphone', value }]);
      expect(parseConfigBytes(result, 'config')).toEqual({
        ...before,
        telephone: { microphone: value },
      });
    }),
    { numRuns: 40 },
  );
});
