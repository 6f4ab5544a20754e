import type { Socket } from 'node:net';
import { constants, getPriority, setPriority } from 'node:os';

import { filter, map, Observable, Subject, take } from 'rxjs';
import * as z from 'zod/mini';

import { VideoError } from '../../protocols/video/video-error.js';
import { startProgram } from '../kernel/program.js';
import { linesOf } from '../kernel/stream-lines.js';
import { complaintsOf, lostError, requirePrograms } from './media-program.js';

const IPC_DESCRIPTOR = 3;
const MAX_MESSAGE_CHARACTERS = 1 << 20;
const NICENESS = 5;

/** The fields that we read, of replies and events alike. */
const messageSchema = z.partial(
  z.object({
    request_id: z.number(),
    error: z.string(),
    data: z.unknown(),
    event: z.string(),
    reason: z.string(),
    file_error: z.string(),
    args: z.array(z.string()),
  }),
);

export type MpvMessage = z.output<typeof messageSchema>;

function readMessage(line: string): MpvMessage {
  try {
    return messageSchema.parse(JSON.parse(line));
  } catch {
    return {};
  }
}

/** On a busy core, the radio's answer comes before the next frame. */
function lowerPriority(pid: number): void {
  try {
    setPriority(pid, Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
  } catch {
    // A sandbox may forbid it. The video plays all the same.
  }
}

/**
 * One mpv, and its JSON IPC on a private socket. When mpv ends, every observable here fails with a
 * `VideoError` that says why.
 */
export class MpvProcess {
  /** Resolves when the process has gone. */
  readonly ended: Promise<void>;

  readonly #messages = new Subject<MpvMessage>();
  readonly #life = new AbortController();
  readonly #socket: Socket;
  #lastRequest = 0;

  constructor(args: readonly string[]) {
    requirePrograms('mpv');
    const ipc = `--input-ipc-client=fd://${IPC_DESCRIPTOR}`;
    const { child, exit } = startProgram('mpv', [ipc, ...args], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      signal: this.#life.signal,
      // Which of the two depends on its version.
      errorsOn: [1, 2],
    });
    if (child.pid !== undefined) lowerPriority(child.pid);
    this.#socket = child.stdio[IPC_DESCRIPTOR] as Socket;
    linesOf(this.#socket, MAX_MESSAGE_CHARACTERS).on('data', (line: string) =>
      this.#messages.next(readMessage(line)),
    );
    this.ended = exit.then((ending) => {
      this.#life.abort();
      const message = `mpv gave up: ${complaintsOf(ending).slice(-3).join(' ') || 'it did not say why'}`;
      this.#messages.error(lostError('mpv', ending) ?? new VideoError('output-failed', message));
    });
  }

  get isRunning(): boolean {
    return !this.#life.signal.aborted;
  }

  /** Sends a command whose reply does not matter. */
  tell(...command: string[]): number {
    // An asynchronous command's reply keeps its place among the events; a plain one jumps ahead.
    const request = { command, async: true, request_id: ++this.#lastRequest };
    if (this.#socket.writable) this.#socket.write(`${JSON.stringify(request)}\n`);
    return request.request_id;
  }

  /** Sends a command when subscribed to, and gives its reply. */
  ask(...command: string[]): Observable<MpvMessage> {
    return new Observable((subscriber) => {
      const id = this.tell(...command);
      const isReply = ({ request_id }: MpvMessage): boolean => request_id === id;
      return this.#messages.pipe(filter(isReply), take(1)).subscribe(subscriber);
    });
  }

  /** A property's value; undefined while it has none. */
  get(property: string): Observable<unknown> {
    return this.ask('get_property', property).pipe(map(({ data }) => data));
  }

  on(name: string): Observable<MpvMessage> {
    return this.#messages.pipe(filter(({ event }) => event === name));
  }

  next(name: string): Observable<MpvMessage> {
    return this.on(name).pipe(take(1));
  }

  kill(): void {
    this.#life.abort();
  }
}
