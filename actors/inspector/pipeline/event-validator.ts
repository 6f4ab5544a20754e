import * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';

import type { Schema } from '../../../protocols/inspector/event-schema.js';
import { Failure } from '../../../protocols/kernel/failure.js';
import { fromHex } from '../../../protocols/kernel/hex.js';
import { secret, wholeNumber } from '../../setting.js';

const hex = z.pipe(
  z.string().check(z.regex(/^\s*(?:[0-9a-f]{2}\s*)*$/i, 'expected pairs of hex digits')),
  z.transform(fromHex),
);
const bytes = z.union(
  [
    hex,
    z.pipe(
      z.array(wholeNumber(0, 255)),
      z.transform((list) => Uint8Array.from(list)),
    ),
    z.pipe(
      z.strictObject({ $bytes: hex }),
      z.transform(({ $bytes }) => $bytes),
    ),
  ],
  'expected bytes, such as "68 03 18 01 72"',
);

/** Checks an event's fields, and turns the strings that stand for bytes and secrets into those. */
export function parseFields(schema: Schema, fields: unknown): object {
  const result = z.safeParse(validatorOf(schema), fields, { error: english().localeError });
  if (result.success) return result.data as object;
  throw new Failure(result.error.issues.map((issue) => explain(issue)).join('; '));
}

function explain(issue: z.core.$ZodIssue, outer: PropertyKey[] = []): string {
  const path = [...outer, ...issue.path];
  if (issue.code === 'invalid_union' && issue.message === 'Invalid input') {
    // The shape that came nearest is the one that was meant.
    const [nearest] = issue.errors.toSorted((first, second) => first.length - second.length);
    if (nearest) return nearest.map((inner) => explain(inner, path)).join('; ');
  }
  const message = issue.message.replace(/^Invalid \w+: /, '');
  return path.length > 0 ? `${path.join('.')}: ${message}` : message;
}

function validatorOf(schema: Schema): z.ZodMiniType {
  if (schema.anyOf) return z.union(schema.anyOf.map(validatorOf));
  if (schema.enum) return z.literal(schema.enum);
  switch (schema.type) {
    case 'string':
      if (schema.format === 'hex') return bytes;
      return schema.format === 'password' ? secret(z.string()) : z.string();
    case 'number':
    case 'integer':
      return (schema.type === 'integer' ? z.int() : z.number()).check(
        z.gte(schema.minimum ?? Number.MIN_SAFE_INTEGER),
        z.lte(schema.maximum ?? Number.MAX_SAFE_INTEGER),
      );
    case 'boolean':
      return z.boolean();
    case 'array':
      return schema.prefixItems
        ? z.tuple(schema.prefixItems.map(validatorOf) as [z.ZodMiniType])
        : z.array(validatorOf(schema.items ?? {}));
    case 'object':
      return objectValidator(schema);
    case undefined:
      return z.unknown();
  }
}

function objectValidator({ properties = {}, required = [], additionalProperties }: Schema) {
  const shape = Object.fromEntries(
    Object.entries(properties).map(([name, schema]) => {
      const validator = validatorOf(schema);
      return [name, required.includes(name) ? validator : z.optional(validator)];
    }),
  );
  return additionalProperties
    ? z.catchall(z.object(shape), validatorOf(additionalProperties))
    : z.strictObject(shape);
}
