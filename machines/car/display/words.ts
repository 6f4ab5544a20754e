import type { Fact } from '../vehicle/events.js';
import type { Label, Language } from './events.js';
import { dutch } from './languages/dutch.js';
import { english, type Words } from './languages/english.js';
import { estonian } from './languages/estonian.js';
import { french } from './languages/french.js';
import { german } from './languages/german.js';
import { italian } from './languages/italian.js';
import { polish } from './languages/polish.js';
import { russian } from './languages/russian.js';
import { spanish } from './languages/spanish.js';

export type { Words };

/** In the order in which the menu steps through them. */
export const WORDS: Record<Language, Words> = {
  de: german,
  en: english,
  es: spanish,
  et: estonian,
  fr: french,
  it: italian,
  nl: dutch,
  pl: polish,
  ru: russian,
};

type ClusterLanguage = Fact<'coding'>['language'];

const OF_CLUSTER: Partial<Record<ClusterLanguage, Language>> = {
  german: 'de',
  spanish: 'es',
  french: 'fr',
  italian: 'it',
  dutch: 'nl',
  russian: 'ru',
};

/** English stands in for a language that the menu lacks. */
export function languageOfCluster(reported: ClusterLanguage): Language {
  return OF_CLUSTER[reported] ?? 'en';
}

export function inLanguage(label: Label, language: Language): string {
  return typeof label === 'string' ? label : (label[language] ?? label.en);
}
