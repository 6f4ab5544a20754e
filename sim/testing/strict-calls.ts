import { isObservable, type Observable, type Observer, Subscription } from 'rxjs';

type Method = (...parameters: unknown[]) => unknown;

/** Gives an object a method of its own that stands in front of the one it has. */
export function intercept(
  target: object,
  name: string,
  around: (proceed: Method, parameters: unknown[]) => unknown,
): void {
  const original = Reflect.get(target, name) as Method;
  Object.defineProperty(target, name, {
    value: (...parameters: unknown[]) => around(original.bind(target), parameters),
    enumerable: Object.prototype.propertyIsEnumerable.call(target, name),
    configurable: true,
    writable: true,
  });
}

/**
 * Makes a fault come out of the test's own call. It cannot be thrown where it happens: the kernel
 * would restart the actor, and RxJS would throw it again from a timer, after the test has passed.
 * So it is kept until the outermost call into the simulation returns.
 */
export class StrictCalls {
  readonly #guarded = new WeakSet<object>();
  #first: { error: unknown } | undefined;
  #depth = 0;

  /** Whether the caller is the simulation or a listener, and not the test's own code. */
  get isInside(): boolean {
    return this.#depth > 0;
  }

  readonly fail = (error: unknown): void => {
    this.#first ??= { error };
    // With no call to throw from, as in a stream's callback, it is left uncaught rather than lost.
    if (!this.isInside) queueMicrotask(() => this.#throwFault());
  };

  call<Result>(work: () => Result): Result {
    this.#depth++;
    try {
      return work();
    } finally {
      this.#depth--;
      this.#throwFault();
    }
  }

  /** For the clock, whose promises stand for work that is still going on. */
  guardRuns(target: object, names: readonly string[]): void {
    for (const name of names) {
      intercept(target, name, (proceed, parameters) =>
        this.call(() => {
          const result = proceed(...parameters);
          return result instanceof Promise ? this.#during(result) : result;
        }),
      );
    }
  }

  guardMethods(target: object, names: readonly string[]): void {
    for (const name of names) {
      intercept(target, name, (proceed, parameters) => {
        const result = this.call(() => proceed(...parameters));
        return this.isInside ? result : this.#guardResult(result);
      });
    }
  }

  /** Guards every method and stream of a simulated party's handle, and of its parts. */
  guardHandle<Handle>(handle: Handle): Handle {
    if (typeof handle !== 'object' || !handle || this.#guarded.has(handle)) return handle;
    if (isObservable(handle)) return this.guardStream(handle);
    if (Symbol.iterator in handle || Object.isFrozen(handle)) return handle;
    this.#guarded.add(handle);
    const prototype = isPlain(handle) ? {} : (Object.getPrototypeOf(handle) as object);
    const members = Object.entries<PropertyDescriptor>({
      ...Object.getOwnPropertyDescriptors(prototype),
      ...Object.getOwnPropertyDescriptors(handle),
    }).filter(([name]) => name !== 'constructor');
    for (const [name, { value }] of members) {
      if (typeof value === 'function') this.guardMethods(handle, [name]);
      // The other fields of a class lead into the simulation's own workings.
      else if (isPlain(handle) || isObservable(value)) this.guardHandle(value);
    }
    return handle;
  }

  /** Takes the errors of its subscribers, also through `pipe`. */
  guardStream<Stream extends Observable<unknown>>(stream: Stream): Stream {
    if (this.#guarded.has(stream)) return stream;
    this.#guarded.add(stream);
    intercept(stream, 'pipe', (pipe, operators) => {
      const piped = pipe(...operators);
      return isObservable(piped) ? this.guardStream(piped) : piped;
    });
    intercept(stream, 'subscribe', (subscribe, [first, error, complete]) => {
      // An operator's subscriber passes its errors on by itself.
      if (first instanceof Subscription) return subscribe(first);
      const observer =
        typeof first === 'object' && first ? first : { next: first, error, complete };
      return this.call(() => subscribe(this.#guardObserver(observer)));
    });
    return stream;
  }

  /** Keeps `guardHandle` out of something that is guarded in another way. */
  skip(...parts: object[]): void {
    for (const part of parts) this.#guarded.add(part);
  }

  #guardResult(result: unknown): unknown {
    return isObservable(result) || isPlain(result) ? this.guardHandle(result) : result;
  }

  #guardObserver(observer: Partial<Observer<unknown>>): Observer<unknown> {
    const attempt = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        this.fail(error);
      }
    };
    return {
      next: (value) => attempt(() => observer.next?.(value)),
      error: (error) => attempt(() => (observer.error ? observer.error(error) : this.fail(error))),
      complete: () => attempt(() => observer.complete?.()),
    };
  }

  #during<Result>(run: Promise<Result>): Promise<Result> {
    this.#depth++;
    return run.finally(() => {
      this.#depth--;
      this.#throwFault();
    });
  }

  #throwFault(): void {
    const first = this.#first;
    if (!first || this.isInside) return;
    this.#first = undefined;
    throw first.error;
  }
}

function isPlain(value: unknown): value is object {
  return typeof value === 'object' && !!value && Object.getPrototypeOf(value) === Object.prototype;
}
