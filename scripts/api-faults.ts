import { relative } from 'node:path';

import ts from 'typescript';

/** In signatures that must keep compiling, but of no use to a user, so not to be frozen by a name. */
const UNNAMED = [
  // The daemon's own additions to `startInspector`, and the counts behind a replay's report.
  'Extension',
  'Tally',
  // Only there to make a wrong `defineActor` fail to compile.
  'FitFor',
  // Of the methods that Node's streams call.
  'Callback',
];

/** The name by which a node refers to a declared type, if it does. */
function referenceOf(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  return ts.isImportTypeNode(node) && !node.isTypeOf ? node.qualifier : undefined;
}

const isCallable = (node: ts.Node): boolean =>
  ts.isFunctionLike(node) && !ts.isAccessor(node) && !ts.isIndexSignatureDeclaration(node);

/**
 * The public names that lack a doc comment, and the types that a user would need and cannot name:
 * those that an exported call takes or returns, or that a property of an exported class has.
 */
export function apiFaults(entries: string[]): string[] {
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const resolved = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const names = entries.flatMap((entry) => {
    const file = program.getSourceFile(entry);
    const module = file && checker.getSymbolAtLocation(file);
    return module ? checker.getExportsOfModule(module) : [];
  });
  const exported = new Set(names.map(resolved));
  const followed = new Set<ts.Node>();
  const faults = new Set<string>();
  const placeOf = ({ declarations }: ts.Symbol): string =>
    relative('dist/lib', declarations?.[0]?.getSourceFile().fileName ?? '').replace('.d.ts', '.ts');

  function check(owner: string, node: ts.Node, isNeeded: boolean): void {
    const reference = referenceOf(node);
    const named = reference && checker.getSymbolAtLocation(reference);
    const type = named && resolved(named);
    const [declaration] = type?.declarations ?? [];
    const isOurs =
      declaration &&
      !ts.isTypeParameterDeclaration(declaration) &&
      !declaration.getSourceFile().fileName.includes('node_modules');
    if (type && isOurs && isNeeded && !exported.has(type) && !UNNAMED.includes(type.name)) {
      faults.add(`${type.name} (${placeOf(type)}) is in the signature of ${owner}: export it`);
    }
    // A handle whose type is `ReturnType<typeof simulateCar>` has the calls that that returns.
    const maker = ts.isTypeQueryNode(node) && checker.getSymbolAtLocation(node.exprName);
    const made = maker && resolved(maker).valueDeclaration;
    if (made && ts.isFunctionDeclaration(made) && made.type && !followed.has(made)) {
      followed.add(made);
      check(owner, made.type, true);
    }
    ts.forEachChild(node, (child) =>
      check(owner, child, isNeeded || isCallable(node) || ts.isClassElement(node)),
    );
  }

  for (const name of names) {
    const symbol = resolved(name);
    if (symbol.getDocumentationComment(checker).length === 0) {
      faults.add(`${name.name} (${placeOf(symbol)}) has no doc comment`);
    }
    const isTypeOnly = name.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    for (const declaration of symbol.declarations ?? []) {
      // A user cannot construct a class of which only the type is exported.
      const parts =
        ts.isClassDeclaration(declaration) && isTypeOnly
          ? declaration.members.filter((member) => !ts.isConstructorDeclaration(member))
          : [declaration];
      // A machine's types are XState's to name, as `ContextFrom<typeof machine>`.
      if (name.name.endsWith('Machine') && ts.isVariableDeclaration(declaration)) continue;
      for (const part of parts) check(name.name, part, false);
    }
  }
  return [...faults];
}
