import { BehaviorSubject } from 'rxjs';

import type { Save, Stored } from '../../machines/kernel/events.js';
import type { Port } from '../../machines/kernel/port.js';

export type StorePort<State> = Port<Stored<State>, Save<State>>;

/** Saved state that lasts as long as the process. A durable store adds its writing in `changed`. */
export function memoryStore<State>(
  initial: Partial<State>,
  changed?: (state: Partial<State>) => void,
): StorePort<State> {
  const events = new BehaviorSubject<Stored<State>>({ type: 'store.changed', state: initial });
  return {
    events,
    commands: {
      'store.save': ({ changes }) => {
        const state = { ...events.value.state, ...changes };
        if (JSON.stringify(state) === JSON.stringify(events.value.state)) return;
        events.next({ type: 'store.changed', state });
        changed?.(state);
      },
    },
    close: () => events.complete(),
  };
}
