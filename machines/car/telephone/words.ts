import type { Language } from '../display/events.js';

export const WORDS = {
  unknownCaller: { en: 'Unknown', de: 'Unbekannt' },
  assistant: { en: 'Assistant', de: 'Assistent' },
  noContacts: { en: 'No contacts', de: 'Keine Namen' },
  top: { en: 'Top 8', de: 'Top 8' },
  recent: { en: 'Last numbers', de: 'Letzte Anrufe' },
} satisfies Record<string, Record<Language, string>>;
