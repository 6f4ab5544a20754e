import type { Chart } from './chart.js';
import { type Arrow, type Box, diagramOf, type Line } from './diagram.js';

/** Mermaid's ids are words, and some words, such as `state` and `default`, are its own. */
const idOf = (path: string): string => `_${path.replace(/\W/g, '_')}`;

/** One transition a line, with what Mermaid would misread written as character codes. */
function labelOf(lines: Line[]): string {
  const escape = (text: string): string =>
    text.replace(/[#:;"<>{}%`]/g, (mark) => `#${mark.charCodeAt(0)};`);
  const separator = ({ indented }: Line): string => (indented ? ' ' : '<br>');
  return lines
    .map((line, index) => (index === 0 ? '' : separator(line)) + escape(line.text))
    .join('');
}

/** A chart as a Mermaid state diagram. */
export function toMermaid(chart: Chart): string {
  const { root, arrows } = diagramOf(chart, false);
  const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

  const anyOf = (path: string): string => `${idOf(path)}__any`;
  const hasDot =
    (dot: string, path: string) =>
    ({ from }: Arrow): boolean =>
      'dot' in from && from.dot === dot && from.of === path;

  /** Mermaid puts a state where it is first named, so these come after them all. */
  const labelled = arrows.flatMap(({ from, to, lines }) =>
    lines.length > 0
      ? `${'state' in from ? idOf(from.state) : anyOf(from.of)} --> ${idOf(to)} : ${labelOf(lines)}`
      : [],
  );

  const contents = ({ state: { path, kind }, lines, children }: Box): string[] => [
    ...(lines.length > 0 || arrows.some(hasDot('any', path))
      ? [`state "any state" as ${anyOf(path)}`]
      : []),
    ...(lines.length > 0 ? [`${anyOf(path)} : ${labelOf(lines)}`] : []),
    ...children.flatMap((child, index) => [
      ...(kind === 'parallel' && index > 0 ? ['--'] : []),
      ...declare(child),
    ]),
    ...arrows.filter(hasDot('initial', path)).map(({ to }) => `[*] --> ${idOf(to)}`),
  ];

  const declare = (box: Box): string[] => {
    const id = idOf(box.state.path);
    const named = `state "${labelOf([{ text: box.title, style: 'event', transitions: [] }])}" as ${id}`;
    if (box.children.length > 0) return [`${named} {`, ...indent(contents(box)), '}'];
    return [
      named,
      ...(box.lines.length > 0 ? [`${id} : ${labelOf(box.lines)}`] : []),
      ...(box.state.kind === 'final' ? [`${id} --> [*]`] : []),
    ];
  };

  // Regions can be divided only inside a state.
  const body = root.state.kind === 'compound' ? contents(root) : declare(root);
  return ['stateDiagram-v2', ...indent([...body, ...labelled]), ''].join('\n');
}
