import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import {
  access,
  constants,
  mkdir,
  open,
  readlink,
  realpath,
  rename,
  rm,
  stat,
} from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';

import { codeOf } from '../../../protocols/kernel/failure.js';
import { fileFailure } from '../../kernel/file-failure.js';

/** The file may be written, but not replaced: its folder or its owner is another's, or it is a mount point. */
const CANNOT_REPLACE = ['EACCES', 'EPERM', 'EBUSY', 'EROFS'];

/**
 * Gives somebody's file new content, and keeps its owner, its mode and the links to it. A power cut
 * leaves the old content or the new, unless the file could only be written in place.
 */
export async function replaceFile(
  path: string,
  content: Uint8Array,
  modeIfNew = 0o644,
): Promise<void> {
  try {
    const target = await targetOf(path);
    const old = await stat(target).catch(() => undefined);
    if (old) await access(target, constants.W_OK);
    else await mkdir(dirname(target), { recursive: true });
    await renameOver(target, content, old ?? { mode: modeIfNew }).catch((error: unknown) => {
      if (!old || !CANNOT_REPLACE.includes(codeOf(error) ?? '')) throw error;
      return overwrite(target, content);
    });
  } catch (error) {
    throw fileFailure('write', path, error);
  }
}

async function targetOf(path: string): Promise<string> {
  return realpath(path).catch(async (error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
    const link = await readlink(path).catch(() => undefined);
    return link === undefined ? path : targetOf(resolve(dirname(path), link));
  });
}

async function renameOver(
  path: string,
  content: Uint8Array,
  like: Pick<Stats, 'mode'> & Partial<Stats>,
): Promise<void> {
  const draft = join(dirname(path), `.dashbridge-${randomUUID()}`);
  const file = await open(draft, 'wx', 0o600);
  try {
    // Only where they differ: the boot partition's FAT refuses both.
    const made = await file.stat();
    const { uid = made.uid, gid = made.gid, mode } = like;
    if (made.uid !== uid || made.gid !== gid) await file.chown(uid, gid);
    if ((made.mode ^ mode) & 0o777) await file.chmod(mode & 0o777);
    await file.writeFile(content);
    await file.sync();
    await rename(draft, path);
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
  const folder = await open(dirname(path), 'r');
  await folder.sync().finally(() => folder.close());
}

async function overwrite(path: string, content: Uint8Array): Promise<void> {
  const file = await open(path, 'r+');
  try {
    await file.writeFile(content);
    await file.truncate(content.length);
    await file.sync();
  } finally {
    await file.close();
  }
}
