import { closest, distance } from 'fastest-levenshtein';
import * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';

import { UsageError } from '../protocols/kernel/failure.js';
import { type Config, configSchema } from './config.js';

/** Checks a config and fills in its defaults. `origin` says where it came from, in an error. */
export function parseConfig(input: unknown, origin = 'the config'): Config {
  const result = z.safeParse(configSchema, input, { error: english().localeError });
  if (result.success) return result.data;
  throw new UsageError(
    `In ${origin}: ${result.error.issues.map((issue) => explain(issue, input)).join('; ')}`,
  );
}

function explain(issue: z.core.$ZodIssue, input: unknown): string {
  const path = issue.path.map(String);
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => explainUnknownKey([...path, key])).join('; ');
  }
  const key = path.join('.');
  if (issue.code !== 'invalid_value')
    return `${key}: ${issue.message.replace('Invalid input: ', '')}`;
  // Only a fixed choice is quoted back: any other wrong value might be a secret.
  const given = String(
    path.reduce<unknown>((table, name) => Reflect.get(Object(table), name), input),
  );
  const choices = issue.values.map(String);
  return `${key} cannot be "${given}" (did you mean "${closest(given, choices)}"?): choose from ${choices.join(', ')}`;
}

function explainUnknownKey(path: string[]): string {
  const key = path.join('.');
  const known = keysOf(configSchema);
  const name = (dotted: string): string => dotted.slice(dotted.lastIndexOf('.') + 1);
  const typed = key.toLowerCase().replace(/\.\d+(?=\.)/g, '');
  // A right name in the wrong table counts as one slip.
  const slips = (other: string): number =>
    Math.min(distance(typed, other), distance(name(typed), name(other)) + 1);
  const nearest = known.reduce((best, other) => (slips(other) < slips(best) ? other : best));
  return `unknown key "${key}" (did you mean "${nearest}"?)`;
}

/** Every table and key below a schema, dotted. */
function keysOf(schema: z.core.$ZodType): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if ('innerType' in def) return keysOf(def.innerType);
  if (def.type === 'array') return keysOf(def.element);
  if (def.type !== 'object') return [];
  return Object.entries(def.shape).flatMap(([key, inner]) => [
    key,
    ...keysOf(inner).map((innerKey) => `${key}.${innerKey}`),
  ]);
}
