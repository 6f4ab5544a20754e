import * as z from 'zod/mini';

import type { Schema } from '../../../protocols/inspector/event-schema.js';
import { Failure } from '../../../protocols/kernel/failure.js';
import { fromHex } from '../../../protocols/kernel/hex.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import { plainWords, sentenceAbout } from '../../plain-issues.js';
import { secret, wholeNumber } from '../../setting.js';

const NOT_BYTES = 'expected bytes, such as "68 03 18 01 72"';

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
  NOT_BYTES,
);

/** How an event is written: as JSON from outside, or as a value in a program. */
interface Form {
  bytes: z.ZodMiniType;
  secret: z.ZodMiniType;
  object: (shape: z.core.$ZodLooseShape) => z.ZodMiniType;
}

const unlessMissing = (message: string) => ({
  error: ({ input }: { input: unknown }) => (input === undefined ? undefined : message),
});

const AS_JSON: Form = { bytes, secret: secret(z.string()), object: z.strictObject };
const AS_VALUE: Form = {
  // Not `instanceof`: in Jest, a Buffer is no Uint8Array.
  bytes: z.custom((value) => ArrayBuffer.isView(value), unlessMissing('must be a Uint8Array')),
  secret: z.custom((value) => value instanceof Secret, unlessMissing('must be a Secret')),
  // As in TypeScript, an event may carry more than its type names.
  object: z.looseObject,
};

/** Checks an event's fields, and turns the strings that stand for bytes and secrets into those. */
export function parseFields(schema: Schema, fields: unknown): object {
  const result = z.safeParse(validatorOf(schema, AS_JSON), fields, { error: plainWords });
  if (result.success) return result.data as object;
  throw new Failure(explainAll(result.error.issues));
}

const valueValidators = new WeakMap<Schema, z.ZodMiniType>();

/** What is wrong with the fields of an event that a program has made, if anything. */
export function faultInFields(schema: Schema, fields: object): string | undefined {
  const validator = valueValidators.get(schema) ?? validatorOf(schema, AS_VALUE);
  valueValidators.set(schema, validator);
  const result = z.safeParse(validator, fields, { error: plainWords });
  return result.success ? undefined : explainAll(result.error.issues);
}

function explainAll(issues: z.core.$ZodIssue[], outer: PropertyKey[] = []): string {
  return issues.map((issue) => explain(issue, [...outer, ...issue.path])).join('; ');
}

function explain(issue: z.core.$ZodIssue, path: PropertyKey[]): string {
  if (issue.code === 'invalid_union' && issue.message !== NOT_BYTES) {
    // The shape that came nearest is the one that was meant.
    const [nearest] = issue.errors.toSorted((first, second) => first.length - second.length);
    if (nearest) return explainAll(nearest, path);
  }
  return sentenceAbout(path.join('.') || 'it', issue.message);
}

function validatorOf(schema: Schema, form: Form): z.ZodMiniType {
  const inner = (part: Schema): z.ZodMiniType => validatorOf(part, form);
  if (schema.anyOf) return z.union(schema.anyOf.map(inner));
  if (schema.enum) return z.literal(schema.enum);
  switch (schema.type) {
    case 'string':
      if (schema.format === 'hex') return form.bytes;
      return schema.format === 'password' ? form.secret : z.string();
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
        ? z.tuple(schema.prefixItems.map(inner) as [z.ZodMiniType])
        : z.array(inner(schema.items ?? {}));
    case 'object':
      return objectValidator(schema, form);
    case undefined:
      return z.unknown();
  }
}

function objectValidator(
  { properties = {}, required = [], additionalProperties }: Schema,
  form: Form,
) {
  const shape = Object.fromEntries(
    Object.entries(properties).map(([name, schema]) => {
      const validator = validatorOf(schema, form);
      return [name, required.includes(name) ? validator : z.optional(validator)];
    }),
  );
  return additionalProperties
    ? z.catchall(z.object(shape), validatorOf(additionalProperties, form))
    : form.object(shape);
}
