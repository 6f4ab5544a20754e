import { accessSync, constants } from 'node:fs';

import type { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { codeOf, UsageError } from '../../protocols/kernel/failure.js';
import { INSTALLED_CONFIG } from '../daemon/load-config.js';

/** The config that a flag names, or else the installed one. That may hold passwords, so it is closed to users. */
export function configPath(
  files: HostFiles,
  named: string | undefined,
  use: 'read' | 'change',
): string {
  const installed = files.locate(INSTALLED_CONFIG);
  const path = named ?? installed;
  if (!files.isSame(path, installed)) return path;
  try {
    accessSync(path, use === 'read' ? constants.R_OK : constants.W_OK);
  } catch (error) {
    const isClosed = codeOf(error) === 'EACCES' || (use === 'change' && process.geteuid?.() !== 0);
    if (isClosed)
      throw new UsageError(`This user may not ${use} ${path}; run the command with sudo`);
  }
  return path;
}
