import { assign, emit, setup } from 'xstate';

import type { Save, Stored } from '../../kernel/events.js';
import type { CarSettings, ChangeSettings, Settings } from './events.js';

interface Sections {
  settings: Partial<CarSettings>;
}

/** Lays what was changed in the car over the config, and saves it. */
export const settingsMachine = setup({
  types: {
    input: {} as { configured: CarSettings },
    context: {} as { configured: CarSettings; changed: Partial<CarSettings> },
    events: {} as Stored<Sections> | ChangeSettings,
    emitted: {} as Settings | Save<Sections>,
  },
  actions: {
    note: assign({
      changed: ({ context, event }) =>
        event.type === 'store.changed'
          ? (event.state.settings ?? {})
          : { ...context.changed, ...event.changes },
    }),
    report: emit(({ context }) => ({
      type: 'car.settings' as const,
      settings: { ...context.configured, ...context.changed },
    })),
    save: emit(({ context }) => ({
      type: 'store.save' as const,
      changes: { settings: context.changed },
    })),
  },
  delays: { store: 0 },
}).createMachine({
  id: 'settings',
  context: ({ input }) => ({ ...input, changed: {} }),
  initial: 'loading',
  states: {
    loading: {
      description: 'The saved state comes at once, unless there is no store, as in a replay.',
      on: { 'store.changed': { target: 'loaded', actions: 'note' } },
      after: { store: 'loaded' },
    },
    loaded: {
      entry: 'report',
      on: { 'settings.change': { actions: ['note', 'report', 'save'] } },
    },
  },
});
