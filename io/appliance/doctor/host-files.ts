import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';

/** What the checks read of /dev, /proc and /sys. A file that is not there is an answer, not an error. */
export class HostFiles {
  constructor(private readonly root = '/') {}

  read(path: string): string | undefined {
    return orUndefined(() =>
      readFileSync(join(this.root, path), 'utf8').replaceAll('\0', '').trim(),
    );
  }

  list(folder: string): string[] {
    return orUndefined(() => readdirSync(join(this.root, folder)).sort()) ?? [];
  }

  /** The kernel's name of a device, such as `ttyS0` for /dev/serial0. */
  deviceName(path: string): string | undefined {
    return orUndefined(() => basename(realpathSync(join(this.root, path))));
  }
}

function orUndefined<Value>(look: () => Value): Value | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
