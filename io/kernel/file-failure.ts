import { codeOf, Failure, messageOf } from '../../protocols/kernel/failure.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder; check the path',
  ENOTDIR: 'part of the path is not a folder; check the path',
  EISDIR: 'it is a folder; name a file',
  EACCES: 'permission is denied; check its owner and mode',
  EPERM: 'permission is denied; check its owner and mode',
  ENOSPC: 'the disk is full; free some space',
  EROFS: 'the disk is read-only; mount it writable or choose another path',
};

/** Turns a system error into "Cannot read x.log: ...", with a remedy. */
export function fileFailure(verb: string, path: string, error: unknown): Failure {
  const cause = CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
  return new Failure(`Cannot ${verb} ${path}: ${cause}`, { cause: error });
}
