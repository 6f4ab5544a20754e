import { assertEvent, assign, enqueueActions, not, setup } from 'xstate';

import type { Banner, DisplayMessage, Language, Settings } from './events.js';
import { isSame } from './facts.js';
import { inLanguage } from './words.js';

/** Beyond this many senders, the oldest standing message is forgotten. */
const MAX_STANDING_MESSAGES = 8;

interface Context {
  language: Language;
  brief: DisplayMessage | null;
  /** The latest is last, and is the one that shows. */
  standing: DisplayMessage[];
  reported: Banner | null;
}

function bannerOf({ language, brief, standing }: Context): Banner {
  const latest = standing.at(-1)?.text;
  return {
    type: 'display.banner',
    brief: brief?.text
      ? {
          text: inLanguage(brief.text, language),
          short: inLanguage(brief.short ?? brief.text, language),
        }
      : null,
    standing: latest ? inLanguage(latest, language) : null,
  };
}

/** Chooses among the messages that other actors have for the driver, and times the brief ones. */
export const messagesMachine = setup({
  types: {
    context: {} as Context,
    events: {} as DisplayMessage | Settings,
    emitted: {} as Banner,
  },
  actions: {
    noteLanguage: assign(({ event }) => {
      assertEvent(event, 'car.settings');
      return { language: event.settings.language };
    }),
    // A sender has one message at a time.
    replace: assign(({ context, event }) => {
      assertEvent(event, 'display.message');
      const brief = context.brief?.by === event.by ? null : context.brief;
      const standing = context.standing.filter(({ by }) => by !== event.by);
      if (!event.text) return { brief, standing };
      if (event.forMs !== undefined) return { brief: event, standing };
      return { brief, standing: [...standing, event].slice(-MAX_STANDING_MESSAGES) };
    }),
    endBrief: assign({ brief: null }),
    report: enqueueActions(({ context, enqueue }) => {
      const banner = bannerOf(context);
      enqueue.assign({ reported: banner });
      enqueue.emit(banner);
    }),
  },
  guards: {
    isBrief: ({ event }) => {
      assertEvent(event, 'display.message');
      return !!event.text && event.forMs !== undefined;
    },
    hasBrief: ({ context }) => context.brief !== null,
    isNews: ({ context }) => !isSame(context.reported, bannerOf(context)),
  },
  delays: { brief: ({ context }) => context.brief?.forMs ?? 0 },
}).createMachine({
  id: 'messages',
  context: { language: 'en', brief: null, standing: [], reported: null },
  initial: 'quiet',
  always: { guard: 'isNews', actions: 'report' },
  on: {
    'car.settings': { actions: 'noteLanguage' },
    'display.message': [
      { guard: 'isBrief', target: '.interrupting', actions: 'replace' },
      { actions: 'replace' },
    ],
  },
  states: {
    quiet: {},
    interrupting: {
      always: { guard: not('hasBrief'), target: 'quiet' },
      after: { brief: { target: 'quiet', actions: 'endBrief' } },
    },
  },
});
