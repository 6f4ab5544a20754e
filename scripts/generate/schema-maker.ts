import ts from 'typescript';

import type { Schema } from '../../protocols/inspector/event-schema.js';

type Literal = NonNullable<Schema['enum']>[number];

const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);
const has = (type: ts.Type, flags: ts.TypeFlags): boolean => (type.flags & flags) !== 0;
const byText = (first: unknown, second: unknown): number =>
  JSON.stringify(first).localeCompare(JSON.stringify(second), 'en', { numeric: true });

/**
 * Turns the checker's types into schemas. The libraries that do this start from a named type, and
 * a machine's events are only an inferred type argument. Unions are sorted, since the checker's
 * order depends on what it happened to meet first.
 */
export class SchemaMaker {
  readonly #open = new Set<ts.Type>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** The fields of each event in a union, by its type. */
  eventsOf(union: ts.Type): Map<string, Schema> {
    const shapes = new Map<string, Schema[]>();
    for (const member of membersOf(union)) {
      const name = member.getProperty('type');
      for (const type of name ? membersOf(this.checker.getTypeOfSymbol(name)) : []) {
        if (!type.isStringLiteral()) continue;
        shapes.set(type.value, [...(shapes.get(type.value) ?? []), this.#object(member, 'type')]);
      }
    }
    return new Map([...shapes].map(([type, schemas]) => [type, anyOf(schemas)]));
  }

  #schema(type: ts.Type): Schema {
    const members = membersOf(type).filter((member) => !has(member, ts.TypeFlags.Undefined));
    const literals = members.flatMap((member) => this.#literal(member)).sort(byText);
    const others = members.filter((member) => this.#literal(member).length === 0);
    const isBoolean = literals.join() === 'false,true' && typeof literals[0] === 'boolean';
    const choice: Schema = isBoolean ? { type: 'boolean' } : { enum: literals };
    return anyOf([
      ...(literals.length > 0 ? [choice] : []),
      ...others.map((other) => this.#single(other)),
    ]);
  }

  #literal(type: ts.Type): Literal[] {
    if (type.isStringLiteral() || type.isNumberLiteral()) return [type.value];
    if (has(type, ts.TypeFlags.BooleanLiteral)) return [this.checker.typeToString(type) === 'true'];
    return has(type, ts.TypeFlags.Null) ? [null] : [];
  }

  #single(type: ts.Type): Schema {
    const parts = type.isIntersection() ? type.types : [type];
    if (parts.some((part) => has(part, ts.TypeFlags.StringLike))) return { type: 'string' };
    if (parts.some((part) => has(part, ts.TypeFlags.NumberLike))) return { type: 'number' };
    if (has(type, ts.TypeFlags.Never)) return { enum: [] };
    if (!has(type, ts.TypeFlags.Object | ts.TypeFlags.Intersection) || this.#open.has(type))
      return {};
    const name = type.getSymbol()?.name;
    if (name === 'Uint8Array' || name === 'Buffer') return { type: 'string', format: 'hex' };
    if (name === 'Secret') return { type: 'string', format: 'password' };
    this.#open.add(type);
    const schema = this.#collection(type) ?? this.#object(type);
    this.#open.delete(type);
    return schema;
  }

  #collection(type: ts.Type): Schema | undefined {
    const isTuple = this.checker.isTupleType(type);
    if (!isTuple && !this.checker.isArrayType(type)) return undefined;
    const items = this.checker
      .getTypeArguments(type as ts.TypeReference)
      .map((item) => this.#schema(item));
    const isFixed = isTuple && (type as ts.TupleTypeReference).target.minLength === items.length;
    return isFixed ? { type: 'array', prefixItems: items } : { type: 'array', items: anyOf(items) };
  }

  #object(type: ts.Type, without?: string): Schema {
    const fields = type.getProperties().filter(({ name }) => name !== without);
    // Those of a mapped type follow a union's order, and share one place in the source.
    if (fields.some((field) => !field.valueDeclaration)) {
      fields.sort((first, second) => byText(first.name, second.name));
    }
    const required = fields.filter((field) => !this.#isOptional(field)).map(({ name }) => name);
    const index = type.getStringIndexType() ?? type.getNumberIndexType();
    return {
      type: 'object',
      ...(fields.length > 0 && {
        properties: Object.fromEntries(fields.map((field) => [field.name, this.#field(field)])),
      }),
      ...(required.length > 0 && { required }),
      ...(index && { additionalProperties: this.#schema(index) }),
    };
  }

  #isOptional(field: ts.Symbol): boolean {
    const members = membersOf(this.checker.getTypeOfSymbol(field));
    return members.some((member) => has(member, ts.TypeFlags.Undefined | ts.TypeFlags.Unknown));
  }

  /** A number may be narrowed in its comment: `@integer`, `@minimum 0`, `@maximum 255`. */
  #field(field: ts.Symbol): Schema {
    const schema = this.#schema(this.checker.getTypeOfSymbol(field));
    for (const { name, text } of field.getJsDocTags(this.checker)) {
      if (name === 'integer') schema.type = 'integer';
      if (name === 'minimum' || name === 'maximum')
        schema[name] = parseFloat(ts.displayPartsToString(text));
    }
    return schema;
  }
}

function anyOf(schemas: Schema[]): Schema {
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  const [only = { enum: [] }, ...more] = distinct;
  return more.length === 0 ? only : { anyOf: distinct.sort(byText) };
}
