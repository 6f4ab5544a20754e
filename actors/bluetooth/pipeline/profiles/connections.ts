import type {
  CloseReason,
  ConnectionId,
  ConnectionPortEvent,
} from '../../../../machines/bluetooth/connection/events.js';
import { type BluetoothError, BluetoothFailure } from '../../../../machines/bluetooth/outcome.js';
import type { ServerId } from '../../../../machines/bluetooth/profiles/events.js';
import type { Closable } from '../../../../machines/bluetooth/profiles/sockets.js';
import { messageOf } from '../../../../protocols/kernel/failure.js';
import { MAX_CONNECTIONS } from '../../subsystem.js';

/** The open channels of one connection. */
export interface Session extends Closable {
  /** Called once, after the bus has been told that the connection is up. */
  start(onEnd: (reason: CloseReason) => void): void;
}

interface Entry {
  attempt?: AbortController;
  session?: Session;
  /** The server that takes it along when it stops. */
  server?: ServerId;
}

export function failureOf(thrown: unknown): { error: BluetoothError; detail: string } {
  const error = thrown instanceof BluetoothFailure ? thrown.error : 'failed';
  return { error, detail: messageOf(thrown) };
}

/** The stack's side of the shared life cycle: it holds each connection's channels, and frees them. */
export class Connections {
  readonly #entries = new Map<ConnectionId, Entry>();
  readonly #unfinished = new Set<Promise<unknown>>();

  constructor(private readonly emit: (event: ConnectionPortEvent) => void) {}

  connect(
    id: ConnectionId,
    dial: (signal: AbortSignal) => Promise<Session>,
    server?: ServerId,
  ): void {
    if (this.#entries.has(id)) return this.check(id);
    const attempt = new AbortController();
    const entry: Entry = { attempt, server };
    this.#entries.set(id, entry);
    this.#finish(
      dial(attempt.signal).then(
        (session) => (attempt.signal.aborted ? session.close() : this.#start(id, entry, session)),
        (thrown: unknown) => {
          const { error, detail } = failureOf(thrown);
          if (!attempt.signal.aborted) this.end(id, error, detail);
        },
      ),
    );
  }

  /** Takes a connection that the other device has opened, unless it is a second or one too many. */
  adopt(id: ConnectionId, session: Session, server: ServerId): void {
    if (this.#entries.has(id) || this.#entries.size >= MAX_CONNECTIONS) {
      return this.#finish(session.close());
    }
    const entry: Entry = { server };
    this.#entries.set(id, entry);
    this.#start(id, entry, session);
  }

  sessionOf(id: ConnectionId): Session | undefined {
    return this.#entries.get(id)?.session;
  }

  check(id: ConnectionId): void {
    if (this.sessionOf(id)) this.emit({ type: 'stack.up', id });
    else if (!this.#entries.has(id)) this.emit({ type: 'stack.down', id, reason: 'lost' });
  }

  end(id: ConnectionId, reason: CloseReason, detail?: string): void {
    const { attempt, session } = this.#entries.get(id) ?? {};
    this.#entries.delete(id);
    if (session) this.#finish(session.close());
    else attempt?.abort();
    this.emit({ type: 'stack.down', id, reason, detail });
  }

  endThoseOf(server: ServerId): void {
    for (const [id, entry] of [...this.#entries])
      if (entry.server === server) this.end(id, 'local');
  }

  async close(): Promise<void> {
    for (const id of [...this.#entries.keys()]) this.end(id, 'local');
    await Promise.all(this.#unfinished);
  }

  #start(id: ConnectionId, entry: Entry, session: Session): void {
    const isCurrent = (): boolean => this.#entries.get(id) === entry;
    entry.session = session;
    this.emit({ type: 'stack.up', id });
    // A machine may have turned it away at once.
    if (isCurrent()) session.start((reason) => isCurrent() && this.end(id, reason));
  }

  #finish(work: Promise<unknown>): void {
    this.#unfinished.add(work);
    void work.finally(() => this.#unfinished.delete(work));
  }
}
