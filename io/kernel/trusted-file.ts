// Files that hold code to run, and so must be out of every other user's reach.
import {
  closeSync,
  constants,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';

const WRITABLE_BY_OTHERS = 0o022;

function isTrusted({ uid, mode }: Stats): boolean {
  return (uid === 0 || uid === process.geteuid?.()) && (mode & WRITABLE_BY_OTHERS) === 0;
}

/** Its bytes, if only this user or root can have written it or put it there. */
export function readTrusted(path: string): Buffer | undefined {
  let file: number | undefined;
  try {
    if (!isTrusted(statSync(dirname(path)))) return undefined;
    file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    const stats = fstatSync(file);
    return stats.isFile() && isTrusted(stats) ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Not in another user's home, as under `sudo`. */
function makeOwnFolder(folder: string): boolean {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats) return stats.uid === process.geteuid?.() && isTrusted(stats);
  if (!makeOwnFolder(dirname(folder))) return false;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return true;
}

/** Replaces a file at one stroke, if its folder is this user's alone. It never throws. */
export function writeTrusted(path: string, bytes: () => Uint8Array): void {
  const draft = `${path}.${process.pid}`;
  try {
    if (!makeOwnFolder(dirname(path))) return;
    try {
      writeFileSync(draft, bytes(), { flag: 'wx', mode: 0o644 });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // A read-only or full disk costs only the time that the file would have saved.
  }
}
