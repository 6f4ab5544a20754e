import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

import { findProgram } from '../../kernel/find-program.js';
import { type Finding, verdicts } from './finding.js';

export function checkNode(version: string): Finding {
  const { ok, fault } = verdicts('Node.js');
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return ok(version);
  return fault(
    `${version} is too old`,
    'Install Node.js 20.19 or later; docs/install.md says how.',
  );
}

export function checkStateFolder(folder: string): Finding {
  const { ok, warning } = verdicts('State folder');
  // The daemon makes what is missing, so the nearest folder that exists decides.
  let nearest = resolve(folder);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    accessSync(`${nearest}/`, constants.W_OK);
    return ok(folder);
  } catch {
    return warning(
      `${nearest} cannot be written, so settings will not be kept`,
      'Run as the service does (sudo -u dashbridge), or change daemon.state_dir.',
    );
  }
}

export function checkProgram(program: string, purpose: string, debianPackage: string): Finding {
  const { ok, warning } = verdicts(program);
  const path = findProgram(program);
  return path
    ? ok(path)
    : warning(`not found; it is needed for ${purpose}`, `sudo apt install ${debianPackage}`);
}
