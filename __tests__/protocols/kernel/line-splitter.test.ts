import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { LineSplitter } from '../../../protocols/kernel/line-splitter.js';

const chunks = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', '\r', '\n'), maxLength: 9 }));

test.each([[/\r\n?|\n/], [/\r?\n/]])('lines ending in %s do not depend on the chunks', (ending) => {
  fc.assert(
    fc.property(chunks, (pieces) => {
      const splitter = new LineSplitter(3, { ending });
      const whole = pieces.join('').split(ending).slice(0, -1);

      expect(pieces.flatMap((piece) => [...splitter.push(piece)])).toEqual(
        whole.map((line) => line.slice(0, 4)),
      );
    }),
  );
});

test('a line that never ends takes no more memory, and the next is whole', () => {
  const splitter = new LineSplitter(10);
  for (let chunk = 0; chunk < 100; chunk++) splitter.push('x'.repeat(1_000)).nextLine();

  expect([splitter.unread.length, splitter.isOverlong]).toEqual([11, true]);
  expect([...splitter.push('\nnext\nrest')]).toEqual(['x'.repeat(11), 'next']);
  expect(splitter.take()).toBe('rest');
});

test('data between lines keeps its own line endings', () => {
  const splitter = new LineSplitter(10);

  expect(splitter.push('SEND 3\r').nextLine()).toBe('SEND 3');
  expect(splitter.push('\n\na\rOK\r\n').take(3)).toBe('\na\r');
  expect([...splitter]).toEqual(['OK']);
});

test('a reader may refuse a long line before it ends, after the lines before it', () => {
  const shorten = () => {
    throw new Error('too long');
  };
  const splitter = new LineSplitter(3, { shorten }).push('one\nseventeen');

  expect(splitter.nextLine()).toBe('one');
  expect(() => splitter.nextLine()).toThrow('too long');
});
