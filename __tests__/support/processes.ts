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

function hasArgument(pid: number, text: string) {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(text);
  } catch {
    return false;
  }
}

/** The ids of a process's children that run the named program. `argument` tells one test's from another's. */
export function childrenOf(parent: number, program: string, argument = '') {
  return readdirSync('/proc')
    .filter((entry) => /^\d+$/.test(entry))
    .map((entry) => describeProcess(Number(entry)))
    .flatMap((found) => (found?.parent === parent && found.name === program ? [found.pid] : []))
    .filter((pid) => hasArgument(pid, argument));
}
