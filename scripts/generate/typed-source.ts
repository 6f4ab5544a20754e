import ts from 'typescript';

const CATALOGUES = ['machines/catalogue.generated.ts', 'sim/catalogue.generated.ts'];

let program: ts.Program | undefined;

/** The source as the compiler sees it. Reading it takes seconds, so all generators share one. */
export function typedSource(): ts.Program {
  if (program) return program;
  const { config } = ts.readConfigFile('tsconfig.json', (path) => ts.sys.readFile(path)) as {
    config: unknown;
  };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const product = fileNames.filter((path) => !/^(\.\/)?(bench|scripts)\//.test(path));
  program = ts.createProgram(product, options);
  // Making the checker also links each node to its parent and its file.
  program.getTypeChecker();
  return program;
}

export function exportsOf(path: string): ts.Symbol[] {
  const checker = typedSource().getTypeChecker();
  const file = typedSource().getSourceFile(path);
  const module = file && checker.getSymbolAtLocation(file);
  return module ? checker.getExportsOfModule(module) : [];
}

/** The export of every catalogued machine, by name. */
export function machineSymbols(): ts.Symbol[] {
  return CATALOGUES.flatMap(exportsOf).sort((first, second) => (first.name < second.name ? -1 : 1));
}

/** A type argument of a machine's `StateMachine`, such as `TEvent` or `TEmitted`. */
export function machineType(machine: ts.Symbol, parameter: string): ts.Type {
  const checker = typedSource().getTypeChecker();
  const type = checker.getTypeOfSymbol(machine) as ts.TypeReference;
  const index = type.target.typeParameters?.findIndex(({ symbol }) => symbol.name === parameter);
  const argument = checker.getTypeArguments(type)[index ?? -1];
  if (!argument) throw new Error(`Cannot read the types of ${machine.name}; make it with setup()`);
  return argument;
}
