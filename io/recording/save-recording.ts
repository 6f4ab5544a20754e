import { rmSync } from 'node:fs';
import { open, realpath, rename, stat } from 'node:fs/promises';

import { isRecording, SIGNATURE_BYTES } from '../../actors/recording/pipeline/recording-parser.js';
import { Failure } from '../../protocols/kernel/failure.js';
import { fileFailure } from '../kernel/file-failure.js';

/** Power loss can leave a new file as nothing but zeros. A folder counts as a device: opening it fails. */
type Occupant = 'nothing' | 'recording' | 'zeros' | 'device' | 'other';

/** What is at a path that a recording is to be written to. */
export async function occupantOf(path: string): Promise<Occupant> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return 'device';
  if (!existing?.size) return 'nothing';
  const file = await open(path);
  const { buffer } = await file
    .read(Buffer.alloc(Math.min(existing.size, SIGNATURE_BYTES)))
    .finally(() => file.close());
  if (isRecording(buffer)) return 'recording';
  return buffer.every((byte) => byte === 0) ? 'zeros' : 'other';
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Writes text as it comes. An earlier file is replaced only once all of it has been written. */
export async function saveRecording(path: string, parts: AsyncIterable<string>): Promise<void> {
  const target = await realpath(path).catch(() => path);
  try {
    if ((await occupantOf(path)) === 'device') return await writeAll(path, 'w', parts);
    await replaceThroughDraft(target, parts);
  } catch (error) {
    throw error instanceof Failure ? error : fileFailure('write', path, error);
  }
}

async function replaceThroughDraft(path: string, parts: AsyncIterable<string>): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  const discard = (): void => rmSync(draft, { force: true });
  const discardAndDie = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, discardAndDie);
  try {
    await writeAll(draft, 'wx', parts);
    await rename(draft, path);
  } finally {
    for (const signal of SIGNALS) process.off(signal, discardAndDie);
    discard();
  }
}

async function writeAll(path: string, flags: string, parts: AsyncIterable<string>): Promise<void> {
  const file = await open(path, flags, 0o600);
  try {
    for await (const part of parts) await file.appendFile(part);
    if ((await file.stat()).isFile()) await file.sync();
  } finally {
    await file.close();
  }
}
