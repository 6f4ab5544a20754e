import * as z from 'zod/mini';

import { Secret } from '../protocols/kernel/secret.js';

/** Unlike `z.describe`, it makes no copy of the schema, and this runs for every key at every start. */
function described<Schema extends z.ZodMiniType>(schema: Schema, about: z.core.GlobalMeta): Schema {
  z.globalRegistry.add(schema, about);
  return schema;
}

/** A config key with a default. The description is its entry in the docs and the sample config. */
export function setting<Schema extends z.ZodMiniType>(
  schema: Schema,
  fallback: z.util.NoUndefined<z.output<Schema>>,
  description: string,
): z.ZodMiniDefault<Schema> {
  return described(z._default(schema, fallback), { description });
}

/** A config key that is unset by default. The example is shown in its place. */
export function optionalSetting<Schema extends z.ZodMiniType>(
  schema: Schema,
  example: z.input<Schema>,
  description: string,
): z.ZodMiniOptional<Schema> {
  return described(z.optional(schema), { description, example });
}

/** A TOML table. It may be left out, and refuses keys that it does not know. */
export function section<Shape extends z.core.$ZodLooseShape>(description: string, shape: Shape) {
  const table = z.strictObject(shape);
  return described(z.prefault(table, {} as z.input<typeof table>), { description });
}

export const text = z.string().check(z.minLength(1));

export function wholeNumber(least: number, most: number): z.ZodMiniNumberFormat {
  return z.int().check(z.gte(least), z.lte(most));
}

/** A program and its arguments. No shell is involved. */
export const commandLine = z.array(z.string()).check(z.minLength(1));

export function secret(schema: z.ZodMiniString<string> = text) {
  return z.pipe(
    schema,
    z.transform((value) => new Secret(value)),
  );
}
