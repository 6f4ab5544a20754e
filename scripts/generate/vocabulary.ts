// The product's own words, which a masked recording may keep: the field names and fixed choices of
// every event, context and config key, and the names that the machines give to things.
import { relative } from 'node:path';

import ts from 'typescript';

import { Address } from '../../protocols/ibus/address.js';
import { isPrivateField, wordsIn } from '../../protocols/recording/masking/pseudonyms.js';
import { exportsOf, machineType, typedSource } from './typed-source.js';

/** What a recording holds, besides the machines' contexts and events. */
const RECORDED_TYPES = [
  ['actors/events.ts', 'BridgeEvent'],
  ['actors/config.ts', 'Config'],
  ['actors/kernel/system-types.ts', 'SystemCheckpoint'],
  ['actors/kernel/system-types.ts', 'SystemInput'],
] as const;
const NAMING_FILES = /^machines\/|^actors\/(?:.*\/)?(?:subsystem|bridge)\.ts$/;
const NAME = /^[a-z][\w.:/-]*$/;
const OPAQUE_TYPES = ['Uint8Array', 'Buffer', 'Secret'];

export function vocabularyFile(): string {
  const words = new Set([
    ...wordsOfTypes(),
    ...typedSource()
      .getSourceFiles()
      .filter(({ fileName }) => NAMING_FILES.test(relative('.', fileName)))
      .flatMap(namesIn),
    ...Object.keys(Address).map((name) => `sources=${name}`),
  ]);
  return `${JSON.stringify([...words].sort(), undefined, 2)}\n`;
}

function namesIn(node: ts.Node): string[] {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return [];
  if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node))
    return NAME.test(node.text) ? wordsIn(node.text) : [];
  const names: string[] = [];
  node.forEachChild((child) => void names.push(...namesIn(child)));
  return names;
}

function wordsOfTypes(): string[] {
  const checker = typedSource().getTypeChecker();
  const words: string[] = [];
  const seen = new Set<ts.Type>();

  function visit(type: ts.Type, field: string): void {
    if (type.isUnion()) return type.types.forEach((member) => visit(member, field));
    if (type.isStringLiteral()) {
      // A single digit is somebody's, even if there are only ten.
      if (isPrivateField(field) && type.value.length > 1) words.push(`${field}=${type.value}`);
      if (NAME.test(type.value)) words.push(...wordsIn(type.value));
      else if (type.value.length > 1) words.push(`${field}=${type.value}`);
    } else if (checker.isArrayType(type) || checker.isTupleType(type)) {
      for (const item of checker.getTypeArguments(type as ts.TypeReference)) visit(item, field);
    } else if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) visitObject(type);
  }

  function visitObject(type: ts.Type): void {
    if (seen.has(type) || OPAQUE_TYPES.includes(type.getSymbol()?.name ?? '')) return;
    seen.add(type);
    if (type.isIntersection() && type.types.some(({ flags }) => !(flags & ts.TypeFlags.Object)))
      return;
    for (const property of type.getProperties()) {
      words.push(...wordsIn(property.name));
      visit(checker.getTypeOfSymbol(property), property.name);
    }
    for (const { type: item } of checker.getIndexInfosOfType(type)) visit(item, '');
  }

  for (const [path, name] of RECORDED_TYPES) {
    const symbol = exportsOf(path).find((exported) => exported.name === name);
    if (!symbol) throw new Error(`${path} no longer exports ${name}; mend RECORDED_TYPES`);
    visit(checker.getDeclaredTypeOfSymbol(symbol), '');
  }
  for (const machine of exportsOf('machines/catalogue.generated.ts')) {
    for (const part of ['TContext', 'TEvent']) visit(machineType(machine, part), '');
  }
  return words;
}
