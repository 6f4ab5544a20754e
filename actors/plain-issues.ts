// What is wrong with a value, in our words and not the schema library's.
import type * as z from 'zod/mini';

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a table',
  record: 'a table',
};

/** Names the kind and never the value, which might be a secret. */
function kindOf(value: unknown): string {
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (value === null || typeof value === 'boolean') return String(value);
  if (value instanceof Date) return 'a date';
  return KINDS[Array.isArray(value) ? 'array' : typeof value] ?? `a ${typeof value}`;
}

function bound(side: 'least' | 'most', limit: number | bigint, origin: string): string {
  const unit = { string: 'characters', array: 'entries' }[origin];
  if (!unit) return `must be at ${side} ${limit}`;
  return side === 'least' && limit === 1
    ? 'must not be empty'
    : `must have at ${side} ${limit} ${unit}`;
}

/** For the `error` option of a parse. A message that the schema itself gives comes first. */
export function plainWords(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'is missing';
  switch (issue.code) {
    case 'invalid_type': {
      const wanted = `must be ${KINDS[issue.expected] ?? issue.expected}`;
      return issue.expected === 'int' ? wanted : `${wanted}, not ${kindOf(issue.input)}`;
    }
    case 'too_small':
      return bound('least', issue.minimum, issue.origin);
    case 'too_big':
      return bound('most', issue.maximum, issue.origin);
    case 'invalid_value':
      return `must be one of ${issue.values.map((value) => JSON.stringify(value)).join(', ')}`;
    case 'unrecognized_keys':
      return `has no field "${issue.keys.join('" or "')}"`;
    case 'invalid_union':
      return `cannot be ${kindOf(issue.input)} of this form`;
    default:
      return 'is not in the right form';
  }
}

/** Puts the name of the value before what is wrong with it. */
export function sentenceAbout(subject: string, message: string): string {
  return `${subject}${/^(must|is|has|cannot) /.test(message) ? '' : ':'} ${message}`;
}
