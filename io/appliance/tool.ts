import { Failure } from '../../protocols/kernel/failure.js';
import { pipeFrom, startProgram } from '../kernel/program.js';
import { realClock } from '../kernel/real-clock.js';
import { findProgram } from '../kernel/find-program.js';

const LIMIT_MS = 30_000;

export interface ToolOptions {
  input?: Uint8Array;
  onOutput?: (chunk: Buffer) => void;
  limitMs?: number;
}

export interface ToolResult {
  ok: boolean;
  output: string;
  errors: string;
  /** Why it failed, in one line. */
  cause: string;
}

export const hasTool = (name: string): boolean => findProgram(name) !== undefined;

/** Runs one of the system's programs to its end, in English. One that is missing has simply failed. */
export async function runTool(
  name: string,
  args: readonly string[],
  { input, onOutput, limitMs = LIMIT_MS }: ToolOptions = {},
): Promise<ToolResult> {
  if (!hasTool(name)) return { ok: false, output: '', errors: '', cause: `${name} was not found` };
  const program = startProgram(name, args, {
    stdio: 'pipe',
    env: { ...process.env, LC_ALL: 'C' },
    limit: { clock: realClock(), milliseconds: limitMs },
  });
  const [output, errors]: [Buffer[], Buffer[]] = [[], []];
  pipeFrom(program, 1).on('data', onOutput ?? ((chunk: Buffer) => output.push(chunk)));
  pipeFrom(program, 2).on('data', (text: string) => errors.push(Buffer.from(text)));
  program.child.stdin?.end(input);
  const { status, wasStopped, summary } = await program.exit;
  return {
    ok: status === 0,
    output: Buffer.concat(output).toString(),
    errors: Buffer.concat(errors).toString(),
    cause: wasStopped ? `${name} did not finish in ${limitMs / 1000} s` : summary,
  };
}

/** The same, for a program that must succeed. */
export async function requireTool(
  name: string,
  args: readonly string[],
  options?: ToolOptions,
): Promise<void> {
  const { ok, cause } = await runTool(name, args, options);
  if (!ok) throw new Failure(cause);
}
