import { readdirSync, readFileSync } from 'node:fs';

function describeProcess(pid: number) {
  try {
    const [, name, state, parent] = /\((.*)\) (\S) (\d+)/.exec(
      readFileSync(`/proc/${pid}/stat`, 'utf8'),
    )!;
    return state === 'Z' ? undefined : { pid, name, parent: Number(parent) };
  } catch {
    return undefined;
  }
}

/** A process that has ended counts as gone, whether or not it was reaped. */
export const isRunning = (pid: number) => describeProcess(pid) !== undefined;

/** The ids of a process's children that run the named program. */
export function childrenOf(parent: number, program: string) {
  return readdirSync('/proc')
    .filter((entry) => /^\d+$/.test(entry))
    .map((entry) => describeProcess(Number(entry)))
    .flatMap((found) => (found?.parent === parent && found.name === program ? [found.pid] : []));
}
