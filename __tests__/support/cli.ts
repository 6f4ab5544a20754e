import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

import { afterEach } from '@jest/globals';

import { eventually } from './eventually.js';
import { scratchFolder } from './scratch.js';

export const CLI = resolve('dist/cli/main.js');

interface Options {
  input?: string | Uint8Array;
  env?: Record<string, string>;
  cwd?: string;
}

const running = new Set<ChildProcess>();
afterEach(() => {
  for (const child of running) child.kill('SIGKILL');
});

/** Starts the built command, with a state folder of its own. It is killed when the test ends. */
export function startCli(words: string[], { input, env, cwd }: Options = {}) {
  const child = spawn(process.execPath, [CLI, ...words], {
    cwd,
    env: { ...process.env, XDG_STATE_HOME: scratchFolder(), ...env },
  });
  running.add(child);
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  // A command may rightly stop reading before the input ends.
  child.stdin.on('error', () => undefined);
  if (input !== undefined) child.stdin.end(input);
  const ended = once(child, 'close').then(([status]) => {
    running.delete(child);
    return { status: status as number | null, ...output };
  });

  return {
    child,
    output,
    ended,
    /** Waits until either stream holds a match. */
    printed: (pattern: RegExp) =>
      eventually(() => {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (!match) throw new Error(`No ${pattern} in:\n${output.stdout}${output.stderr}`);
        return match;
      }),
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}

/** Runs the built command to its end. */
export function runCli(words: string[], options: Options = {}) {
  return startCli(words, { input: '', ...options }).ended;
}
