import { type AnyStateMachine, StateMachine } from 'xstate';

import { describeChart } from '../../actors/inspector/pipeline/describe-chart.js';
import * as bridge from '../../machines/catalogue.generated.js';
import { type Chart, statesOf } from '../../protocols/inspector/chart.js';
import { toMermaid } from '../../protocols/inspector/mermaid.js';
import * as simulator from '../../sim/catalogue.generated.js';

export interface Catalogued {
  /** What the catalogue exports it as. */
  name: string;
  side: 'bridge' | 'simulator';
  chart: Chart;
}

/** Every machine of the product and of its simulators, in that order, each by its id. */
export function catalogue(): Catalogued[] {
  const listed = (side: Catalogued['side'], exports: object): Catalogued[] =>
    Object.entries(exports)
      .flatMap(([name, value]) =>
        value instanceof StateMachine
          ? { name, side, chart: describeChart(value as AnyStateMachine) }
          : [],
      )
      .sort((first, second) => first.chart.id.localeCompare(second.chart.id, 'en'));
  return [...listed('bridge', bridge), ...listed('simulator', simulator)];
}

/** The bridge's machines as one Markdown page. */
export function machinesPage(): string {
  const charts = catalogue().flatMap(({ side, chart }) => (side === 'bridge' ? chart : []));
  const section = (chart: Chart): string[] => {
    const notes = statesOf(chart.root).flatMap(({ path, description }) =>
      path && description ? `- \`${path}\`: ${description}` : [],
    );
    return [
      `## ${chart.id}`,
      chart.root.description ?? '',
      `\`\`\`mermaid\n${toMermaid(chart)}\`\`\``,
      notes.join('\n'),
    ];
  };
  const paragraphs = [
    '# Machines',
    '<!-- Made by `dashbridge machines --markdown`. Change the machines, then run `npm run generate`. -->',
    'The statecharts of the bridge, drawn from their definitions. An event inside a state is handled without leaving it, and ↻ enters it again. `dashbridge machines` also lists the simulators, and `dashbridge machines ID` prints any one as Mermaid.',
    charts.map(({ id }) => `[${id}](#${id.toLowerCase()})`).join(' · '),
    ...charts.flatMap(section),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
