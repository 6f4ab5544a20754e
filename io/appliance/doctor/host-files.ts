import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';

/** The machine's /boot, /dev, /etc, /proc and /sys. A file that is not there is an answer, not an error. */
export class HostFiles {
  /** Tests set `DASHBRIDGE_ROOT` to a folder that stands for the machine. */
  constructor(private readonly root = process.env.DASHBRIDGE_ROOT ?? '/') {}

  /** Where to open it. Any other path is the user's own, and stays as it is. */
  locate(path: string): string {
    const isOfSystem = /^\/(boot|dev|etc|proc|run|sys)(\/|$)/.test(path);
    return isOfSystem ? join(this.root, path) : path;
  }

  bytes(path: string): Buffer | undefined {
    return orUndefined(() => readFileSync(this.locate(path)));
  }

  read(path: string): string | undefined {
    return this.bytes(path)?.toString().replaceAll('\0', '').trim();
  }

  list(folder: string): string[] {
    return orUndefined(() => readdirSync(this.locate(folder)).sort()) ?? [];
  }

  /** What its links lead to. */
  target(path: string): string | undefined {
    return orUndefined(() => realpathSync(this.locate(path)));
  }

  mode(path: string): number | undefined {
    return orUndefined(() => statSync(this.locate(path)).mode);
  }

  isSame(path: string, other: string): boolean {
    return (this.target(path) ?? path) === (this.target(other) ?? other);
  }

  /** The kernel's name of a device, such as `ttyS0` for /dev/serial0. */
  deviceName(path: string): string | undefined {
    const target = this.target(path);
    return target && basename(target);
  }

  processes(): { pid: number; name: string | undefined }[] {
    const pids = this.list('/proc').filter((name) => /^\d+$/.test(name));
    return pids.map((pid) => ({ pid: Number(pid), name: this.read(`/proc/${pid}/comm`) }));
  }

  /** A line of a process's status, such as `PPid`. */
  processStatus(pid: number, name: string): string | undefined {
    return new RegExp(`^${name}:\\s*(.*)`, 'm').exec(this.read(`/proc/${pid}/status`) ?? '')?.[1];
  }

  /** Such as `Raspberry Pi 4 Model B Rev 1.4`. Undefined on any other computer. */
  get piModel(): string | undefined {
    const model = this.read('/proc/device-tree/model');
    return model?.startsWith('Raspberry Pi') ? model : undefined;
  }
}

function orUndefined<Value>(look: () => Value): Value | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
