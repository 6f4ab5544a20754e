import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

import { Failure } from '../../protocols/kernel/failure.js';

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
