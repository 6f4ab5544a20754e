/** A client that has this much waiting for it gets nothing more until it has caught up. */
export const MAX_BACKLOG_BYTES = 512 * 1024;

/** The far end of a WebSocket. */
export interface Client {
  send(messages: readonly string[]): void;
  /** Bytes that were sent and have not left yet. */
  backlog(): number;
}

/** A stream of inspection messages. It watches its systems only while it has a client. */
export interface Channel {
  /** Returns the function to call when the client has gone. */
  join(client: Client): () => void;
}

/** Sends the same messages to every client that keeps up, and counts what the others miss. */
export class Broadcast {
  /** How many events each client has lost; no entry for one that is up to date. */
  readonly #behind = new Map<Client, number>();
  readonly #clients = new Set<Client>();

  /** `catchUp` gives the messages that bring a client from nothing, or from a gap, to the present. */
  constructor(
    private readonly catchUp: (lost: number) => string[],
    private readonly counters: { droppedEvents: number },
  ) {}

  get size(): number {
    return this.#clients.size;
  }

  add(client: Client): void {
    this.#clients.add(client);
    client.send(this.catchUp(0));
  }

  remove(client: Client): void {
    this.#clients.delete(client);
    this.#behind.delete(client);
  }

  /** `serialise` is called once, and only if somebody can take its messages. */
  send(events: number, serialise: () => string[]): void {
    let messages: string[] | undefined;
    for (const client of this.#clients) {
      if (this.#behind.has(client) || client.backlog() > MAX_BACKLOG_BYTES) {
        this.#lose(client, events);
      } else {
        client.send((messages ??= serialise()));
      }
    }
  }

  /** Counts events as lost to every client. */
  skip(events: number): void {
    for (const client of this.#clients) this.#lose(client, events);
  }

  /** Brings back the clients that had fallen behind and have since read their backlog. */
  recover(): void {
    for (const [client, lost] of this.#behind) {
      if (client.backlog() > 0) continue;
      this.#behind.delete(client);
      client.send(this.catchUp(lost));
    }
  }

  #lose(client: Client, events: number): void {
    this.#behind.set(client, (this.#behind.get(client) ?? 0) + events);
    this.counters.droppedEvents += events;
  }
}
