// The config's docs and its commented sample, both from the schema that checks it.
import { format, resolveConfig } from 'prettier';
import * as z from 'zod/mini';

import { configSchema } from '../../actors/config.js';

type Schema = z.core.JSONSchema.JSONSchema;

/** What the Debian package sets, where the default would not do. */
const PACKAGED: Record<string, unknown> = {
  'ibus.port': '/dev/ibus',
  'daemon.state_dir': '/var/lib/dashbridge',
};

const INTRODUCTION = `# Configuration

<!-- Made from the schema by \`npm run generate\`. -->

\`dashbridge run --config FILE\` reads one TOML file. Without the flag it reads \`/etc/dashbridge/config.toml\` if that exists, except with \`--sim\`. Every key may be left out, and flags override the file. [deploy/config.toml](../deploy/config.toml) is a commented sample.

An unknown key or a wrong value ends the daemon with status 2, the key, and the nearest right spelling. The file may be UTF-8 or UTF-16, with any line ends, and up to 256 KiB. What the driver sets in the car's menu is [saved state](appliance.md#saved-state), not config.
`;

function entriesOf(schema: Schema): [string, Schema][] {
  const table = (schema.items ?? schema) as Schema;
  return Object.entries(table.properties ?? {}) as [string, Schema][];
}

function tables(): { name: string; header: string; schema: Schema }[] {
  const root = z.toJSONSchema(configSchema, { io: 'input', unrepresentable: 'any' });
  return entriesOf(root).map(([name, schema]) => ({
    name,
    schema,
    header: schema.items ? `[[${name}]]` : `[${name}]`,
  }));
}

function toml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toml).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, inner]) => `${key} = ${toml(inner)}`)
    .join(', ')} }`;
}

/** The values that a key takes, where its example does not make that plain. */
function range(schema: Schema): string {
  const { enum: choices, minimum, maximum } = (schema.items ?? schema) as Schema;
  if (choices) return ` ${schema.items ? 'Any' : 'One'} of ${choices.map(toml).join(', ')}.`;
  return minimum === undefined || maximum === undefined ? '' : ` From ${minimum} to ${maximum}.`;
}

export async function configurationPage(): Promise<string> {
  const sections = tables().map(({ header, schema }) => {
    const rows = entriesOf(schema).map(([key, setting]) => {
      const example = 'example' in setting ? ` Example: \`${toml(setting.example)}\`.` : '';
      const fallback = setting.default === undefined ? '' : `\`${toml(setting.default)}\``;
      const meaning = `${setting.description ?? ''}${range(setting)}${example}`;
      return `| \`${key}\` | ${fallback} | ${meaning.replaceAll('|', '\\|')} |`;
    });
    return [
      `## \`${header}\``,
      '',
      schema.description,
      '',
      '| Key | Default | Meaning |',
      '| --- | --- | --- |',
      ...rows,
      '',
    ].join('\n');
  });
  const filepath = 'docs/configuration.md';
  return format([INTRODUCTION, ...sections].join('\n'), {
    ...(await resolveConfig(filepath)),
    filepath,
  });
}

export function sampleConfig(): string {
  const comment = (text = ''): string => text.replace(/(.{1,96})(?: |$)/g, '## $1\n');
  const sections = tables().map(({ name, header, schema }) => {
    const keys = entriesOf(schema).map(([key, setting]) => {
      const packaged = PACKAGED[`${name}.${key}`];
      const line = `${key} = ${toml(packaged ?? setting.default ?? setting.example)}`;
      const unset =
        setting.default === undefined && !packaged ? ' The value below is an example.' : '';
      return `${comment(`${setting.description ?? ''}${range(setting)}${unset}`)}${packaged ? '' : '# '}${line}\n`;
    });
    return `${comment(schema.description)}${schema.items ? '# ' : ''}${header}\n\n${keys.join('\n')}`;
  });
  const introduction =
    'The config of dashbridge. To change a key, remove the # before it. Then run "sudo systemctl restart dashbridge".';
  return [comment(introduction), ...sections].join('\n');
}
