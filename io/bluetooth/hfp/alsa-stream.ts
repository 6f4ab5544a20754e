import type { ChildProcess } from 'node:child_process';

import type { Clock, TimerHandle } from '../../../actors/kernel/clock.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import { spawnTied } from '../../kernel/tied-child.js';

/** The music may hold the device for a moment after it has been paused. */
const RESTART_MS = 500;
/** Short, since a delay on the line makes people talk over each other. */
const BUFFER_MICROSECONDS = 100_000;
const KEPT_ERROR_LENGTH = 200;

export interface AlsaOptions {
  program: 'aplay' | 'arecord';
  device: string;
  sampleRate: number;
  onData?: (samples: Buffer) => void;
  /** Called for the first failure only. The program is started again until `stop`. */
  onFault: (cause: string) => void;
}

/** Mono sound to or from an ALSA device, through a program of alsa-utils. */
export class AlsaStream {
  #child: ChildProcess | undefined;
  #restart: TimerHandle | undefined;
  #hasFailed = false;
  #isEnding = false;

  constructor(
    private readonly clock: Clock,
    private readonly options: AlsaOptions,
  ) {
    this.#start();
  }

  /** Sound that the device cannot take now is dropped: played late, it would be of no use. */
  write(samples: Uint8Array): void {
    const input = this.#child?.stdin;
    if (input?.writable && !input.writableNeedDrain) input.write(samples);
  }

  /** Plays what has been written, and then stops. */
  end(): void {
    this.#isEnding = true;
    this.#child?.stdin?.end();
  }

  stop(): void {
    const child = this.#child;
    this.#child = undefined;
    this.clock.clearTimeout(this.#restart);
    child?.kill('SIGKILL');
  }

  #start(): void {
    const { program, device, sampleRate, onData } = this.options;
    const args = [
      ...['--quiet', '--file-type=raw', '--format=S16_LE', '--channels=1'],
      ...[`--rate=${sampleRate}`, `--buffer-time=${BUFFER_MICROSECONDS}`, `--device=${device}`],
    ];
    let child: ChildProcess;
    try {
      child = this.#child = spawnTied(program, args, { stdio: 'pipe' });
    } catch (error) {
      return this.#report(`${messageOf(error)} (it is in alsa-utils)`);
    }
    let said = '';
    child.stdin?.on('error', () => undefined);
    child.stdout?.on('data', (samples: Buffer) => child === this.#child && onData?.(samples));
    child.stderr?.on('data', (text: Buffer) => {
      said = (said + text.toString()).slice(-KEPT_ERROR_LENGTH);
    });
    child.on('error', (error) => (said = error.message));
    child.on('close', (status) => {
      if (child !== this.#child || (this.#isEnding && status === 0)) return;
      this.#report(said.trim().split('\n').at(-1) || `${program} ended`);
      if (!this.#isEnding) this.#restart = this.clock.setTimeout(() => this.#start(), RESTART_MS);
    });
  }

  #report(cause: string): void {
    if (!this.#hasFailed) this.options.onFault(cause);
    this.#hasFailed = true;
  }
}
