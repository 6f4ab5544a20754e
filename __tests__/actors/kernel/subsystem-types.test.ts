import { expect, test } from '@jest/globals';
import ts from 'typescript';

const PATH = `${process.cwd()}/actors/kernel/sample.ts`;
const PRELUDE = `
import { setup } from 'xstate';
import { defineActor, defineFamily, type Subsystem } from './subsystem.js';

type Key = { type: 'car.ignition'; position: string };
type Door = { type: 'car.door'; side: string };
type Frost = { type: 'frost.warning' };
type Bus = Key | Door;
const machine = <Hears extends { type: string }, Says extends { type: string }>() =>
  setup({ types: { events: {} as Hears, emitted: {} as Says, input: {} as { side: string } } })
    .createMachine({});
const input = { side: 'left' };
const family = { key: 'side', limit: 2 } as const;
`;
const on = (bus, parts) => `: Subsystem${bus} = { name: 'it', ${parts} }`;
const retains = (fact, bus = '<Bus>') => on(bus, `actors: [], retained: [${fact}]`);
const runs = (types, bus = '<Bus>') =>
  on(bus, `actors: [defineActor('it', machine<${types}>(), input)]`);
const startsOn = (type) =>
  on(
    '<Bus>',
    `actors: [defineFamily('it', machine<Door, Key>(), { ...family, startsOn: ['${type}'] }, {})]`,
  );

const SAMPLES = {
  'a retained event': [retains("'car.ignition'"), retains("'car.ignitoin'")],
  'the key of a retained event': [
    retains("{ type: 'car.door', key: 'side' }"),
    retains("{ type: 'car.door', key: 'position' }"),
  ],
  'the start of a family': [startsOn('car.door'), startsOn('car.dor')],
  'an emitted event': [runs('Key, Door'), runs("Key, { type: 'car.dor'; side: string }")],
  'an emitted field': [runs('Key, Door'), runs("Key, { type: 'car.door'; sied: string }")],
  'a heard field': [
    runs("{ type: 'car.ignition' } | { type: 'own.raised' }, Door"),
    runs("{ type: 'car.ignition'; positon: string }, Door"),
  ],
  "a user's own event": [runs('Key, Frost', '<Bus | Frost>'), runs('Key, Frost')],
  'a subsystem that names no bus': [retains("'frost.warning'", ''), retains('5', '')],
};

const lines = Object.values(SAMPLES).flat();
const source = PRELUDE + lines.map((line) => `{ const it${line}; }`).join('\n');
const options = {
  strict: true,
  noEmit: true,
  types: [],
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.NodeNext,
};
const host = ts.createCompilerHost(options);
const { readFile } = host;
host.readFile = (path) => (path === PATH ? source : readFile(path));
const program = ts.createProgram([PATH], options, host);
const file = program.getSourceFile(PATH);
const firstLine = PRELUDE.split('\n').length - 1;
const refused = program
  .getSemanticDiagnostics(file)
  .map(({ start }) => lines[file.getLineAndCharacterOfPosition(start).line - firstLine]);

test.each(Object.entries(SAMPLES))('the compiler checks %s', (_, [right, wrong]) => {
  expect([refused.includes(right), refused.includes(wrong)]).toEqual([false, true]);
});
