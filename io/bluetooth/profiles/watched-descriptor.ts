import { close } from 'node:fs';

import koffi from 'koffi';

type Direction = 'readable' | 'writable';

/** A descriptor that can be waited on, by one reader and one writer. It owns `fd`. */
export class WatchedDescriptor {
  readonly #poll: ReturnType<typeof koffi.node.poll>;
  #waiting: Partial<Record<Direction, () => void>> = {};
  #closing: Promise<void> | undefined;

  constructor(readonly fd: number) {
    this.#poll = koffi.node.poll(fd, {}, this.#wake);
  }

  isOpen(): boolean {
    return !this.#closing;
  }

  /** Also resolves on an error, at the close, and when the other direction is ready. */
  until(direction: Direction): Promise<void> {
    return new Promise((resolve) => {
      this.#waiting[direction] = resolve;
      const { readable, writable } = this.#waiting;
      this.#poll.start({ readable: !!readable, writable: !!writable }, this.#wake);
    });
  }

  /** On another thread: Linux lets an L2CAP socket wait for its last acknowledgements. */
  close(): Promise<void> {
    this.#closing ??= new Promise((resolve) => {
      this.#wake();
      this.#poll.close();
      close(this.fd, () => resolve());
    });
    return this.#closing;
  }

  /** koffi calls from outside any callback scope, where promises would not run. */
  readonly #wake = (): void => {
    this.#poll.stop();
    for (const resolve of Object.values(this.#waiting)) setImmediate(resolve);
    this.#waiting = {};
  };
}
