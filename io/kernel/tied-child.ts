import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

import { Failure } from '../../protocols/kernel/failure.js';

/** Closes the gap in which the parent could die before the kernel was asked to watch it. */
const UNLESS_ORPHANED = '[ "$PPID" = "$0" ] && exec "$@"';

export class MissingProgram extends Failure {
  override name = 'MissingProgram';

  constructor(readonly program: string) {
    super(`The program ${program} was not found; install it, or put it on the PATH`);
  }
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of a program, looked up as a shell would. */
export function findProgram(program: string, searchPath = process.env.PATH): string | undefined {
  const folders = program.includes('/') ? ['.'] : (searchPath ?? '').split(delimiter);
  return folders
    .filter(Boolean)
    .map((folder) => resolve(folder, program))
    .find(isExecutable);
}

/**
 * Starts a program that the kernel kills when this process ends, even by SIGKILL. The child has the
 * returned pid, and a session of its own, so Ctrl-C reaches only its parent. Throws `MissingProgram`.
 * On a system without util-linux's `setpriv`, only an orderly exit takes the child along.
 */
export function spawnTied(
  program: string,
  args: readonly string[],
  options: Pick<SpawnOptions, 'stdio' | 'env'> = {},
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
