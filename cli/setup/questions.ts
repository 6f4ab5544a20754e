import { confirm, isCancel, select, text } from '@clack/prompts';

import { Failure } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';

export class Cancelled extends Failure {
  override name = 'Cancelled';
}

/** The answer, unless the owner pressed Escape or Ctrl-C. */
export async function answerTo<Answer>(
  question: Promise<Answer>,
): Promise<Exclude<Answer, symbol>> {
  const answer = await question;
  if (isCancel(answer)) throw new Cancelled();
  return answer as Exclude<Answer, symbol>;
}

export function agrees(message: string, initialValue = true): Promise<boolean> {
  return answerTo(confirm({ message, initialValue }));
}

export interface Choice<Value> {
  value: Value;
  label: string;
  hint?: string;
}

/** Devices name themselves, so their words are made harmless to a terminal. */
export function shown<Value>({ value, label, hint }: Choice<Value>): Choice<Value> {
  return { value, label: printable(label), hint: hint && printable(hint) };
}

export async function choose<Value>(
  message: string,
  choices: Choice<Value>[],
  first?: Value,
): Promise<Value> {
  const options = choices.map((choice, index) => shown({ ...choice, value: index }));
  const initialValue = Math.max(
    0,
    choices.findIndex(({ value }) => value === first),
  );
  const chosen = choices[await answerTo(select({ message, options, initialValue }))];
  if (!chosen) throw new Cancelled();
  return chosen.value;
}

export async function askForName(message: string): Promise<string> {
  const validate = (value = ''): string | undefined =>
    value.trim() ? undefined : 'Type a name, or press Escape';
  return (await answerTo(text({ message, validate }))).trim();
}
