import { isBytes, isRecord } from '../../protocols/inspector/tagged-json.js';
import { Secret } from '../../protocols/kernel/secret.js';

/** Stands for whatever was typed, since no secret leaves the daemon. */
const PLACEHOLDER = 'your password here';

/** The same value, with every secret replaced. */
export function withoutSecrets<Value>(value: Value): Value {
  if (value instanceof Secret) return new Secret(PLACEHOLDER) as Value;
  if (Array.isArray(value)) return value.map(withoutSecrets) as Value;
  if (!isRecord(value)) return value;
  const fields = Object.entries(value).map(([key, field]) => [key, withoutSecrets(field)]);
  return Object.fromEntries(fields) as Value;
}

/** Plain data as JavaScript source, on one line. Text stays text, whatever is in it. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number') return String(value).replace(/^\d{4,}$/, withSeparators);
  if (value instanceof Secret) return `new Secret(${quoted(PLACEHOLDER)})`;
  if (isBytes(value)) return `Uint8Array.of(${value.join(', ')})`;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (!isRecord(value)) return String(value);
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(
      ([key, field]) => `${/^[a-z]\w*$/i.test(key) ? key : `[${quoted(key)}]`}: ${literal(field)}`,
    );
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

const withSeparators = (digits: string): string => digits.replace(/\B(?=(\d{3})+$)/g, '_');

function quoted(text: string): string {
  const inner = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => ({ "'": "\\'", '\\"': '"' })[found] ?? found);
  return `'${inner}'`;
}
