import type { ChangeSettings, ChosenSettings, Language, Settings } from './events.js';
import { type Words, WORDS } from './words.js';

type Key = keyof ChosenSettings;
type Value = ChosenSettings[Key];

/** The values that a row steps through, where it is not just on and off. */
const CHOICES: { [Each in Key]?: readonly ChosenSettings[Each][] } = {
  language: ['auto', ...(Object.keys(WORDS) as Language[])],
  scroll_titles: [true, 'once', false],
  indicator_flashes: [0, 3, 4, 5],
  lock_at_kmh: [0, 10, 20],
  parking_distances: ['off', 'cluster', 'display', 'both'],
  map_zoom: [0, 100, 200, 500, 1000, 2000],
  dsp_input: ['off', 'digital', 'analogue'],
};

function inWords(value: Value, words: Words): string {
  if (!value) return words.value.off;
  if (value === true) return words.value.on;
  if (typeof value === 'number') return String(value);
  const names: Partial<Record<typeof value, string>> = words.value;
  return names[value] ?? words.languageName;
}

export function choicesFor(key: Key): readonly Value[] {
  return CHOICES[key] ?? [false, true];
}

/** As they were chosen, not as they work out. */
export function chosenIn({ settings, followsCluster }: Settings): ChosenSettings {
  return followsCluster ? { ...settings, language: 'auto' } : settings;
}

/** A row for each setting, with its value. Choosing the row steps to the next value. */
export function settingRows(
  settings: Settings,
  words: Words,
): { label: string; command: ChangeSettings }[] {
  const chosen = chosenIn(settings);
  return (Object.keys(words.setting) as Key[]).map((key) => {
    const choices = choicesFor(key);
    const next = choices[(choices.indexOf(chosen[key]) + 1) % choices.length];
    return {
      label: `${words.setting[key]} ${inWords(chosen[key], words)}`,
      command: { type: 'settings.change', changes: { [key]: next } },
    };
  });
}
