import type { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { replaceFile } from '../../io/appliance/setup/replace-file.js';
import { changedLines } from '../../protocols/appliance/system-files.js';
import { printable } from '../../protocols/kernel/printable.js';

export interface FileChange {
  path: string;
  /** The lines that go and come, marked with - and +. */
  lines: string;
  apply: () => Promise<void>;
}

/** What an edit would do to one of the system's files, if it is there and would change. The first version is kept. */
export function fileChange(
  files: HostFiles,
  path: string,
  edit: (text: string) => string,
): FileChange | undefined {
  const bytes = files.bytes(path);
  if (!bytes) return undefined;
  // Byte for byte, whatever code page its comments are in.
  const before = bytes.toString('latin1');
  const after = edit(before);
  if (after === before) return undefined;
  return {
    path,
    lines: changedLines(before, after).map(printable).join('\n'),
    async apply() {
      const copy = `${path}.before-dashbridge`;
      if (!files.target(copy)) await replaceFile(files.locate(copy), bytes, files.mode(path));
      await replaceFile(files.locate(path), Buffer.from(after, 'latin1'));
    },
  };
}
