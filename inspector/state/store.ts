import { useLayoutEffect, useReducer } from 'preact/hooks';

/** A value that components follow. It is replaced, never changed in place. */
export class Store<Value> {
  readonly #listeners = new Set<(value: Value) => void>();

  constructor(public value: Value) {}

  set(value: Value): void {
    if (value === this.value) return;
    this.value = value;
    for (const listener of this.#listeners) listener(value);
  }

  subscribe(listener: (value: Value) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}

/** A part of a store's value. The component is drawn again only when that part changes. */
export function useSelected<Value, Part>(
  store: Store<Value>,
  select: (value: Value) => Part,
): Part {
  const [, redraw] = useReducer((count: number, _: unknown) => count + 1, 0);
  const part = select(store.value);
  useLayoutEffect(() =>
    store.subscribe((value) => {
      if (!Object.is(select(value), part)) redraw(undefined);
    }),
  );
  return part;
}

export function useStore<Value>(store: Store<Value>): Value {
  return useSelected(store, (value) => value);
}
