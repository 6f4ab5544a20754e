/** A failure that a user can act on. Its message is one line: the cause, then the remedy. */
export class Failure extends Error {
  override name = 'Failure';
}

/** A wrong flag, argument or config value. */
export class UsageError extends Failure {
  override name = 'UsageError';
}

function textField(thrown: unknown, field: string): string | undefined {
  // Not `instanceof Error`: errors from Node's core fail that test inside a vm context.
  const value: unknown = typeof thrown === 'object' && thrown && Reflect.get(thrown, field);
  return typeof value === 'string' ? value : undefined;
}

export function messageOf(thrown: unknown): string {
  return textField(thrown, 'message') ?? String(thrown);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(thrown: unknown): string | undefined {
  return textField(thrown, 'code');
}
