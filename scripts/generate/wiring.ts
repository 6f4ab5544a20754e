// Who says and who hears each event on the bridge's bus, read from the source and its types.
import { relative } from 'node:path';

import ts from 'typescript';
import type { AnyStateMachine } from 'xstate';

import * as catalogue from '../../machines/catalogue.generated.js';
import { exportsOf, machineSymbols, machineType, typedSource } from './typed-source.js';

export interface Party {
  /** `code` is the daemon's own functions, or the calls of the API. */
  kind: 'machine' | 'port' | 'code';
  name: string;
  /** A machine of `dashbridge/machines`, which users may send any of its events. */
  isExported?: boolean;
  says: string[];
  /** A machine's may end in `*`. */
  hears: string[];
}

const checker = (): ts.TypeChecker => typedSource().getTypeChecker();
const pathOf = (node: ts.Node): string => relative('.', node.getSourceFile().fileName);
const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

function literalsOf(type: ts.Type): string[] {
  return membersOf(type).flatMap((member) => (member.isStringLiteral() ? member.value : []));
}

function fieldOf(type: ts.Type, name: string): ts.Type[] {
  const field = type.getProperty(name);
  return field ? [checker().getTypeOfSymbol(field)] : [];
}

/** Of an event, a union of events, or a function that returns one. */
function eventNamesOf(type: ts.Type): string[] {
  return membersOf(type).flatMap((member) => {
    const [signature] = member.getCallSignatures();
    return signature
      ? eventNamesOf(signature.getReturnType())
      : fieldOf(member, 'type').flatMap(literalsOf);
  });
}

function typeOfArgument(call: ts.CallExpression, index: number): ts.Type[] {
  const argument = call.arguments[index];
  return argument ? [checker().getTypeAtLocation(argument)] : [];
}

function callsIn(node: ts.Node, callee: RegExp): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const visit = (inner: ts.Node): void => {
    if (ts.isCallExpression(inner) && callee.test(inner.expression.getText())) calls.push(inner);
    inner.forEachChild(visit);
  };
  visit(node);
  return calls;
}

function callsBelow(folder: RegExp, callee: RegExp): ts.CallExpression[] {
  return typedSource()
    .getSourceFiles()
    .flatMap((file) => (folder.test(pathOf(file)) ? callsIn(file, callee) : []));
}

function declarationOf(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  const isAlias = symbol && (symbol.flags & ts.SymbolFlags.Alias) !== 0;
  return (isAlias ? checker().getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
}

/** A machine's definition, and every definition under `machines/` that it is built from. */
function partsOf(definition: ts.Node): ts.Node[] {
  const parts = new Set([definition]);
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) {
      const used = ts.isShorthandPropertyAssignment(node.parent)
        ? checker().getShorthandAssignmentValueSymbol(node.parent)
        : checker().getSymbolAtLocation(node);
      const part = declarationOf(used);
      const isDefinition =
        part && (ts.isVariableDeclaration(part) || ts.isFunctionDeclaration(part));
      if (isDefinition && pathOf(part).startsWith('machines/')) parts.add(part);
    }
    node.forEachChild(visit);
  };
  for (const part of parts) visit(part);
  return [...parts];
}

/** The definitions of the machines that some subsystem of the bridge runs. */
function machinesOnTheBus(): (ts.Declaration | undefined)[] {
  return callsBelow(/^actors\/(?!wifi\/)/, /^define(Actor|Family)$/).map(
    ({ arguments: [, machine] }) =>
      machine && declarationOf(checker().getSymbolAtLocation(machine)),
  );
}

function machineParties(): Party[] {
  const exported = exportsOf('api/machines.ts').map(({ name }) => name);
  const [onTheBus, busNames] = [machinesOnTheBus(), eventNamesOf(busEvents())];
  return machineSymbols().flatMap((symbol) => {
    const definition = declarationOf(symbol);
    if (!definition || !onTheBus.includes(definition)) return [];
    const { id, events } = Reflect.get(catalogue, symbol.name) as AnyStateMachine;
    const parts = partsOf(definition);
    const argumentsOf = (callee: RegExp): string[] =>
      parts
        .flatMap((part) => callsIn(part, callee))
        .flatMap((call) => typeOfArgument(call, 0))
        .flatMap(eventNamesOf);
    const [emitted, raised] = [argumentsOf(/\bemit$/), argumentsOf(/\braise$/)];
    const isInternal = (type: string): boolean =>
      type.startsWith('xstate.') || (raised.includes(type) && !busNames.includes(type));
    return {
      kind: 'machine',
      name: id,
      isExported: exported.includes(symbol.name),
      says: eventNamesOf(machineType(symbol, 'TEmitted')).filter((type) => emitted.includes(type)),
      hears: (events as string[]).filter((type) => !isInternal(type)),
    };
  });
}

function portParties(): Party[] {
  return callsBelow(/^(actors\/\w+\/pipeline|cli\/features|sim)\//, /\bbridge\.connect$/).map(
    (call) => {
      const port = typeOfArgument(call, 1);
      return {
        kind: 'port',
        name: typeOfArgument(call, 0).flatMap(literalsOf).join(),
        says: port
          .flatMap((type) => fieldOf(type, 'events'))
          .flatMap((events) => checker().getTypeArguments(events as ts.TypeReference))
          .flatMap(eventNamesOf)
          // Any port may give one.
          .filter((type) => type !== 'system.notice'),
        hears: port
          .flatMap((type) => fieldOf(type, 'commands'))
          .flatMap((commands) => commands.getProperties().map(({ name }) => name)),
      };
    },
  );
}

function daemonParty(): Party {
  const folders = /^(cli\/(daemon|features|recording)|actors\/\w+\/pipeline)\//;
  return {
    kind: 'code',
    name: 'daemon',
    says: callsBelow(folders, /\bbridge\.send$/)
      .flatMap((call) => typeOfArgument(call, 0))
      .flatMap(eventNamesOf),
    hears: callsBelow(folders, /\b(bus\.(register|stream)|latest)$/)
      .flatMap((call) => call.arguments.filter(ts.isStringLiteral))
      .map(({ text }) => text),
  };
}

/** The promise APIs say the events that they build, and hear those that they otherwise name. */
function clientParty(): Party {
  const onTheBus = eventNamesOf(busEvents());
  const party: Party = { kind: 'code', name: 'API', says: [], hears: [] };
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteral(node) && onTheBus.includes(node.text)) {
      const { parent } = node;
      const isBuilt = ts.isPropertyAssignment(parent) && parent.name.getText() === 'type';
      (isBuilt ? party.says : party.hears).push(node.text);
    }
    if (!ts.isTypeNode(node)) node.forEachChild(visit);
  };
  for (const file of typedSource().getSourceFiles()) {
    if (/^actors\/(?!recording)\w+\/client\//.test(pathOf(file))) visit(file);
  }
  return party;
}

/** One entry for each machine and port, and for the code around them. */
export function parties(): Party[] {
  const kernel: Party = {
    kind: 'code',
    name: 'kernel',
    says: ['supervisor.crashed'],
    hears: ['supervisor.restart', 'system.notice'],
  };
  const merged = new Map<string, Party>();
  for (const party of [
    ...machineParties(),
    ...portParties(),
    kernel,
    daemonParty(),
    clientParty(),
  ]) {
    const key = `${party.kind} ${party.name}`;
    const both = (side: 'says' | 'hears'): string[] =>
      [...new Set([...(merged.get(key)?.[side] ?? []), ...party[side]])].sort();
    merged.set(key, { ...party, says: both('says'), hears: both('hears') });
  }
  return [...merged.values()];
}

/** The union of every event on the bus. */
export function busEvents(): ts.Type {
  const alias = exportsOf('actors/events.ts').find(({ name }) => name === 'BridgeEvent');
  if (!alias) throw new Error('actors/events.ts exports no BridgeEvent');
  return checker().getDeclaredTypeOfSymbol(alias);
}
