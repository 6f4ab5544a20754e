import * as z from 'zod/mini';

import { UsageError } from '../protocols/kernel/failure.js';
import { didYouMean, nearestNames, offer } from '../protocols/kernel/suggestion.js';
import { type Config, configSchema } from './config.js';
import { plainWords, sentenceAbout } from './plain-issues.js';

/** Checks a config and fills in its defaults. `origin` says where it came from, in an error. */
export function parseConfig(input: unknown, origin = 'the config'): Config {
  const result = z.safeParse(configSchema, input, { error: plainWords });
  if (result.success) return result.data;
  throw new UsageError(
    `In ${origin}: ${result.error.issues.map((issue) => explain(issue, input)).join('; ')}`,
  );
}

function explain(issue: z.core.$ZodIssue, input: unknown): string {
  const path = issue.path.map(String);
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((name) => explainUnknownKey(path, name)).join('; ');
  }
  const key = path.join('.') || 'it';
  if (issue.code !== 'invalid_value') return sentenceAbout(key, issue.message);
  // Only a fixed choice is quoted back: any other wrong value might be a secret.
  const given = path.reduce<unknown>((table, name) => Reflect.get(Object(table), name), input);
  const choices = issue.values.map(String);
  if (typeof given !== 'string' && typeof given !== 'number') {
    return sentenceAbout(key, issue.message);
  }
  const word = String(given);
  if (choices.includes(word)) return `${key} must be ${word}, without quotes`;
  const hint = typeof given === 'string' ? didYouMean(word, choices) : '';
  return `${key} cannot be "${word}"${hint}: choose from ${choices.join(', ')}`;
}

function explainUnknownKey(path: string[], name: string): string {
  const table = path.filter((part) => !/^\d+$/.test(part)).join('.');
  const known = keysOf(configSchema);
  const nameOf = (key: string): string => key.slice(key.lastIndexOf('.') + 1);
  const siblings = known.filter((key) => key === (table ? `${table}.` : '') + nameOf(key));
  const nearestOf = (keys: string[]): string[] =>
    nearestNames(name, keys.map(nameOf)).flatMap((near) =>
      keys.filter((key) => nameOf(key) === near),
    );
  // A near name in this table, else the right name in another, else a near name anywhere.
  const meant = [
    nearestOf(siblings),
    known.filter((key) => nameOf(key) === name),
    nearestOf(known),
  ].find((keys) => keys.length > 0);
  return `unknown key "${[...path, name].join('.')}"${offer(meant ?? [])}`;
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
