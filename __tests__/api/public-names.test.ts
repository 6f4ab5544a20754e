import { readdirSync, readFileSync } from 'node:fs';

import { expect, test } from '@jest/globals';
import ts from 'typescript';

import { describeNeeding, shared } from '../support/needs.js';

const entries = readdirSync('api')
  .filter((file) => file.endsWith('.ts'))
  .map((file) => `api/${file}`);
const program = ts.createProgram(entries, {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  strict: true,
  types: ['node'],
});
const checker = program.getTypeChecker();
const exportsOf = (entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
const exported = new Map(
  entries.flatMap(exportsOf).map((symbol) => [symbol.name, checker.getAliasedSymbol(symbol)]),
);

test('no name of release 0.1.0 has left its entry', () => {
  const released = JSON.parse(readFileSync('__tests__/fixtures/names-0.1.0.json', 'utf8'));

  for (const [entry, names] of Object.entries(released)) {
    expect(exportsOf(entry).map(({ name }) => name)).toEqual(expect.arrayContaining(names));
  }
});

const page = readFileSync('docs/coverage.md', 'utf8');
const memberType = (type, name) => {
  const member = type && checker.getPropertyOfType(type, name);
  return member && checker.getTypeOfSymbol(member);
};

function isExported([root, ...members]) {
  const symbol = exported.get(root);
  if (!symbol) return false;
  const owners = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
  return owners.some((owner) => members.reduce(memberType, owner));
}

/** The event types on the bus, and the fixed words that their fields take. */
function wordsOf(type, depth = 3) {
  if (type.isStringLiteral()) return [type.value];
  if (type.isUnion()) return type.types.flatMap((part) => wordsOf(part, depth));
  if (depth === 0 || !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  return type
    .getProperties()
    .flatMap((field) => wordsOf(checker.getTypeOfSymbol(field), depth - 1));
}

test('each TypeScript name on the coverage page exists', () => {
  const words = new Set(wordsOf(checker.getDeclaredTypeOfSymbol(exported.get('BridgeEvent'))));
  const advice = page
    .split('\n')
    .map((row) => row.split(' | ')[1] ?? '')
    .join(' ');
  const names = [...advice.matchAll(/`([^`]+)`/g)].map(([, name]) => name);

  expect(names.length).toBeGreaterThan(400);
  expect(names.filter((name) => !words.has(name) && !isExported(name.split('.')))).toEqual([]);
});

describeNeeding(['shared'], 'the C interfaces', () => {
  test('have each of their names on the coverage page', () => {
    const text = readdirSync(shared('reference'))
      .map((file) => readFileSync(shared('reference', file), 'utf8'))
      .join('\n');
    const names = new Set(text.match(/\b(?:bk|rtos|ke_timer)_\w*[a-z0-9]\b|\bAT\+[A-Z]+\b/g));

    expect(names.size).toBeGreaterThan(400);
    expect([...names].filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });
});
