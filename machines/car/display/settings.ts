import { assertEvent, assign, emit, setup } from 'xstate';

import type { Save, Stored } from '../../kernel/events.js';
import type { Fact } from '../vehicle/events.js';
import type { ChangeSettings, ChosenSettings, Language, Settings } from './events.js';
import { languageOfCluster } from './words.js';

interface Sections {
  settings: Partial<ChosenSettings>;
}

interface Context {
  configured: ChosenSettings;
  changed: Partial<ChosenSettings>;
  clusterLanguage?: Language;
}

function settingsIn({ configured, changed, clusterLanguage = 'en' }: Context): Settings {
  const { language, ...others } = { ...configured, ...changed };
  const type = 'car.settings';
  return language === 'auto'
    ? { type, settings: { language: clusterLanguage, ...others }, followsCluster: true }
    : { type, settings: { language, ...others } };
}

/** Lays what was changed in the car over the config, and saves it. */
export const settingsMachine = setup({
  types: {
    input: {} as { configured: ChosenSettings },
    context: {} as Context,
    events: {} as Stored<Sections> | ChangeSettings | Fact<'coding'>,
    emitted: {} as Settings | Save<Sections>,
  },
  actions: {
    note: assign(({ context, event }) => {
      switch (event.type) {
        case 'store.changed':
          return { changed: event.state.settings ?? {} };
        case 'settings.change':
          return { changed: { ...context.changed, ...event.changes } };
        case 'vehicle.coding':
          return { clusterLanguage: languageOfCluster(event.language) };
      }
    }),
    report: emit(({ context }) => settingsIn(context)),
    save: emit(({ context }) => ({
      type: 'store.save' as const,
      changes: { settings: context.changed },
    })),
  },
  guards: {
    changesLanguage: ({ context, event }) => {
      assertEvent(event, 'vehicle.coding');
      const { settings, followsCluster = false } = settingsIn(context);
      return followsCluster && settings.language !== languageOfCluster(event.language);
    },
  },
  delays: { store: 0 },
}).createMachine({
  id: 'settings',
  context: ({ input }) => ({ ...input, changed: {} }),
  initial: 'loading',
  on: { 'vehicle.coding': { actions: 'note' } },
  states: {
    loading: {
      description: 'The saved state comes at once, unless there is no store, as in a replay.',
      on: { 'store.changed': { target: 'loaded', actions: 'note' } },
      after: { store: 'loaded' },
    },
    loaded: {
      entry: 'report',
      on: {
        'settings.change': { actions: ['note', 'report', 'save'] },
        'vehicle.coding': { guard: 'changesLanguage', actions: ['note', 'report'] },
      },
    },
  },
});
