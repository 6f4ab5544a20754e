import ts from 'typescript';

/** One small fault: the text between two offsets of a file, and what takes its place. */
export interface Mutant {
  path: string;
  line: number;
  start: number;
  end: number;
  original: string;
  replacement: string;
}

const OPERATORS: Record<string, string> = {
  '<': '<=',
  '<=': '<',
  '>': '>=',
  '>=': '>',
  '===': '!==',
  '!==': '===',
  '&&': '||',
  '||': '&&',
  '+': '-',
  '-': '+',
};
/** In a chart. Without its guard a transition is always taken; without its actions it does nothing. */
const CHART_FIELDS: Record<string, string> = {
  guard: '() => true',
  actions: '[]',
  entry: '[]',
  exit: '[]',
};

function changesAt(node: ts.Node): [target: ts.Node, replacement: string | undefined][] {
  if (ts.isBinaryExpression(node)) {
    return [[node.operatorToken, OPERATORS[node.operatorToken.getText()]]];
  }
  if (ts.isIfStatement(node)) return [[node.expression, 'false']];
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    return [[node, node.operand.getText()]];
  }
  if (ts.isExpressionStatement(node)) {
    // An assertion only narrows a type.
    return [[node, /^(assertEvent|super)\(/.test(node.getText()) ? undefined : ';']];
  }
  if (!ts.isPropertyAssignment(node)) return [];
  const isInSetup = /\bsetup$/.test(node.parent.parent.getChildAt(0).getText());
  return isInSetup ? [] : [[node.initializer, CHART_FIELDS[node.name.getText()]]];
}

/** Every fault that can be planted in a file. */
export function mutantsOf(path: string, text: string): Mutant[] {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const mutants: Mutant[] = [];
  const visit = (node: ts.Node): void => {
    for (const [target, replacement] of changesAt(node)) {
      const [start, end, original] = [target.getStart(), target.getEnd(), target.getText()];
      const line = file.getLineAndCharacterOfPosition(start).line + 1;
      if (replacement !== undefined && replacement !== original) {
        mutants.push({ path, line, start, end, original, replacement });
      }
    }
    node.forEachChild(visit);
  };
  visit(file);
  return mutants;
}

export function planted(text: string, { start, end, replacement }: Mutant): string {
  return text.slice(0, start) + replacement + text.slice(end);
}
