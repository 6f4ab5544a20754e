// What each machine and port says, for the inspector's map. What they hear is known at run time.
import * as catalogue from '../../sim/catalogue.generated.js';
import { SchemaMaker } from './schema-maker.js';
import { exportsOf, machineType, typedSource } from './typed-source.js';
import { parties, type Party } from './wiring.js';

type Speaker = Pick<Party, 'name' | 'says'>;

/** The simulators' wiring is not checked, so each is taken to say all that its types allow. */
function simulators(): Speaker[] {
  const maker = new SchemaMaker(typedSource().getTypeChecker());
  return exportsOf('sim/catalogue.generated.ts').map((symbol) => ({
    name: (Reflect.get(catalogue, symbol.name) as { id: string }).id,
    says: [...maker.eventsOf(machineType(symbol, 'TEmitted')).keys()].sort(),
  }));
}

/** One entry a line, sorted, so that a change is a small diff. */
function table(speakers: Speaker[]): string {
  const lines = speakers.map(
    ({ name, says }) => `    ${JSON.stringify(name)}: ${JSON.stringify(says)}`,
  );
  return `{\n${lines.sort().join(',\n')}\n  }`;
}

export function mapWiringFile(): string {
  const all = parties();
  const machines = [...all.filter(({ kind }) => kind === 'machine'), ...simulators()];
  const ports = all.filter(({ kind }) => kind === 'port');
  return `{\n  "machines": ${table(machines)},\n  "ports": ${table(ports)}\n}\n`;
}
