import { type Command, Option } from 'commander';

import { statesOf } from '../../protocols/inspector/chart.js';
import { toMermaid } from '../../protocols/inspector/mermaid.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import { didYouMean } from '../../protocols/kernel/suggestion.js';
import { catalogue, type Catalogued, machinesPage } from '../inspector/catalogue.js';
import { print } from '../terminal/output.js';

interface Flags {
  json?: true;
  markdown?: true;
}

export function define(command: Command): void {
  command
    .argument('[id]', 'the machine to print as a Mermaid state diagram')
    .option('--json', 'the list, or the one chart, as JSON')
    .addOption(
      new Option(
        '--markdown',
        "a page with the diagram of each of the bridge's machines",
      ).conflicts('json'),
    )
    .action((id: string | undefined, flags: Flags) =>
      print(id === undefined ? all(flags) : one(id, flags)),
    );
}

function one(id: string, { json, markdown }: Flags): string {
  const machines = catalogue();
  const isNamed = ({ name, chart }: Catalogued): boolean =>
    [name, chart.id].some((known) => known.toLowerCase() === id.toLowerCase());
  const chart = machines.find(isNamed)?.chart;
  if (!chart) {
    const hint = didYouMean(
      id,
      machines.map((machine) => machine.chart.id),
    );
    throw new UsageError(`There is no machine "${id}"${hint}; "dashbridge machines" lists them`);
  }
  if (json) return `${JSON.stringify(chart)}\n`;
  return markdown ? `\`\`\`mermaid\n${toMermaid(chart)}\`\`\`\n` : toMermaid(chart);
}

function all({ json, markdown }: Flags): string {
  if (markdown) return machinesPage();
  const rows = catalogue().map(({ side, chart }) => ({
    id: chart.id,
    side,
    states: statesOf(chart.root).length - 1,
    transitions: chart.transitions.length,
  }));
  if (json) return `${JSON.stringify(rows)}\n`;
  const width = Math.max(...rows.map(({ id }) => id.length));
  const heading = { id: 'MACHINE', side: 'SIDE', states: 'STATES', transitions: 'TRANSITIONS' };
  return [heading, ...rows]
    .map(
      ({ id, side, states, transitions }) =>
        `${id.padEnd(width)}  ${side.padEnd(9)}  ${String(states).padStart(6)}  ${String(transitions).padStart(11)}\n`,
    )
    .join('');
}
