import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import type { Readable } from 'node:stream';

import type { Clock } from '../../actors/kernel/clock.js';
import { findProgram, MissingProgram } from './find-program.js';

const KEPT_OUTPUT_CHARACTERS = 2_000;
/** Closes the gap in which the parent could die before the kernel was asked to watch it. */
const UNLESS_ORPHANED = '[ "$PPID" = "$0" ] && exec "$@"';

export interface ProgramOptions {
  /** Only standard error is a pipe, unless set. */
  stdio?: StdioOptions;
  env?: NodeJS.ProcessEnv;
  /** Kills the program when aborted. */
  signal?: AbortSignal;
  /** Kills the program after this long. */
  limit?: { clock: Clock; milliseconds: number };
  /** The descriptors on which it complains: 2, unless set. */
  errorsOn?: readonly number[];
}

export interface Exit {
  /** Null if a signal ended it. */
  status: number | null;
  signal: NodeJS.Signals | null;
  /** It was ended from here: by `kill`, the abort signal or the limit. */
  wasStopped: boolean;
  /** The last lines of its complaints, trimmed, with no blank ones. */
  errorLines: string[];
  /** Such as `aplay ended with status 1: no such device`. */
  summary: string;
}

export interface Program {
  child: ChildProcess;
  /** Never rejects. */
  exit: Promise<Exit>;
  /** Ends it at once, and closes its pipes: no more data comes. */
  kill: () => void;
}

/**
 * Starts a program that the kernel kills when this process ends, even by SIGKILL. The child has the
 * returned pid, and a session of its own, so Ctrl-C reaches only its parent.
 * On a system without util-linux's `setpriv`, only an orderly exit takes the child along.
 */
function spawnTied(
  program: string,
  args: readonly string[],
  options: Pick<ProgramOptions, 'stdio' | 'env'>,
): ChildProcess {
  const path = findProgram(program, options.env?.PATH);
  if (!path) throw new MissingProgram(program);
  const detached = { ...options, detached: true };
  const setpriv = findProgram('setpriv', '/usr/bin:/bin') ?? findProgram('setpriv');
  if (setpriv) {
    const guard = ['/bin/sh', '-c', UNLESS_ORPHANED, String(process.pid)];
    return spawn(setpriv, ['--pdeathsig', 'KILL', ...guard, path, ...args], detached);
  }
  const child = spawn(path, args, detached);
  const kill = (): void => void child.kill('SIGKILL');
  process.once('exit', kill);
  return child.once('close', () => process.off('exit', kill));
}

/** Starts a program with no shell. It never outlives this process. Throws `MissingProgram`. */
export function startProgram(
  name: string,
  args: readonly string[],
  options: ProgramOptions = {},
): Program {
  const { stdio = ['ignore', 'ignore', 'pipe'], env, signal: abort, limit } = options;
  abort?.throwIfAborted();
  const child = spawnTied(name, args, { stdio, env });
  const kill = (): void => {
    child.kill('SIGKILL');
    // Something that it started may hold them open.
    for (const pipe of child.stdio) pipe?.destroy();
  };
  abort?.addEventListener('abort', kill);
  const timer = limit?.clock.setTimeout(kill, limit.milliseconds);

  let errors = '';
  const keep = (text: string): string => (errors = (errors + text).slice(-KEPT_OUTPUT_CHARACTERS));
  child.on('error', (error) => keep(error.message));
  // A broken pipe means that the program is going, and its exit says more.
  for (const pipe of child.stdio) pipe?.on('error', () => undefined);
  for (const descriptor of options.errorsOn ?? [2]) {
    (child.stdio[descriptor] as Readable | null)?.setEncoding('utf8').on('data', keep);
  }

  const exit = new Promise<Exit>((resolve) => {
    child.once('close', (status, signal) => {
      abort?.removeEventListener('abort', kill);
      limit?.clock.clearTimeout(timer);
      const errorLines = errors.match(/\S(.*\S)?/g) ?? [];
      const ending = `${name} ended with ${signal ?? `status ${status ?? 0}`}`;
      const summary =
        errorLines.length > 0 ? `${ending}: ${errorLines.slice(-3).join(' ')}` : ending;
      resolve({ status, signal, wasStopped: child.killed && signal !== null, errorLines, summary });
    });
  });
  return { child, exit, kill };
}

/** The pipe that a program writes to on a descriptor. */
export function pipeFrom({ child }: Pick<Program, 'child'>, descriptor: number): Readable {
  return child.stdio[descriptor] as Readable;
}
