// An input for each field of an event, chosen by its schema. What has no simple input takes JSON.
import type { Schema } from '../../protocols/inspector/event-schema.js';

interface FieldProps {
  name: string;
  schema: Schema;
  isRequired: boolean;
}

const choicesOf = (schema: Schema): Schema['enum'] =>
  schema.type === 'boolean' ? [false, true] : schema.enum;
const isNumber = ({ type }: Schema): boolean => type === 'number' || type === 'integer';

/** The smallest value that fits, to start the user off. */
function exampleOf(schema: Schema): unknown {
  const [first] = schema.anyOf ?? [];
  if (first) return exampleOf(first);
  const choices = choicesOf(schema);
  if (choices) return choices[0];
  if (isNumber(schema)) return schema.minimum ?? 0;
  if (schema.type === 'string') return '';
  if (schema.type === 'array') return schema.prefixItems?.map(exampleOf) ?? [];
  if (schema.type === undefined) return null;
  const { required = [], properties = {} } = schema;
  return Object.fromEntries(required.map((name) => [name, exampleOf(properties[name] ?? {})]));
}

export function Field(props: FieldProps) {
  return (
    <label>
      <span>
        {props.name} {!props.isRequired && <small>optional</small>}
      </span>
      <Input {...props} />
    </label>
  );
}

function Input({ name, schema, isRequired }: FieldProps) {
  const choices = choicesOf(schema);
  if (choices) {
    return (
      <select name={name}>
        {!isRequired && <option value="" />}
        {choices.map((choice) => (
          <option value={JSON.stringify(choice)}>{String(choice)}</option>
        ))}
      </select>
    );
  }
  const example = JSON.stringify(exampleOf(schema));
  const start = isRequired ? { defaultValue: example } : { placeholder: example };
  if (isNumber(schema)) {
    const step = schema.type === 'integer' ? 1 : 'any';
    return (
      <input
        type="number"
        name={name}
        step={step}
        min={schema.minimum}
        max={schema.maximum}
        {...start}
      />
    );
  }
  if (schema.format === 'password') return <input type="password" name={name} autocomplete="off" />;
  if (schema.type === 'string') {
    const placeholder = schema.format === 'hex' ? '68 03 18 01 72' : undefined;
    return (
      <input
        type="text"
        name={name}
        placeholder={placeholder}
        autocapitalize="off"
        spellcheck={false}
      />
    );
  }
  return <textarea name={name} rows={2} spellcheck={false} {...start} />;
}

export function readField({ name, schema, isRequired }: FieldProps, data: FormData): unknown {
  const text = data.get(name) as string;
  if (schema.type === 'string') return text === '' && !isRequired ? undefined : text;
  if (text.trim() === '') return undefined;
  if (isNumber(schema)) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`${name} is not valid JSON`);
  }
}
