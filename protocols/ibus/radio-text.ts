/** The top three bits of a layout name the source, on radios from before 2001. */
const SOURCE_BITS = 0xe0;
const LAYOUT = { tape: 0x80, traffic: 0xa0, changer: 0xc0, noSource: 0xe0 };

export type RadioSource = 'changer' | 'disc' | 'tape' | 'aux' | 'tuner';

/** What a radio's own text is about. A `page` is tone or an announcement; `unknown` may be a station's name. */
export type RadioSubject = RadioSource | 'page' | 'unknown';

/** Later radios write every source in one layout, so the words come first. */
const WORDS: [RegExp, RadioSubject][] = [
  [/^(TONE|BASS|TREBLE|FADER|BALANCE|TRAFFIC)\b/, 'page'],
  [/^(CDC\b|CD ?\d? *- *\d*$|CDC? ?\d *(-|TR) *\d)/, 'changer'],
  [/^((CD )?TR ?\d|NO CD$)/, 'disc'],
  [/^(NO )?TAPE\b/, 'tape'],
  [/^AUX\b/, 'aux'],
  [/^(FM|AM|[LMSK]W)[A-D\d]? +\d|\d +(FM|MHZ|KHZ)$/, 'tuner'],
];

/** What the layout alone says. Most say nothing: a radio writes "CD 6-99" in its tuner's layout. */
export function subjectOfLayout(layout: number): 'changer' | 'tape' | 'page' | 'unknown' {
  const bits = layout & SOURCE_BITS;
  if (bits === LAYOUT.changer) return 'changer';
  if (bits === LAYOUT.tape) return 'tape';
  return bits === LAYOUT.traffic || bits === LAYOUT.noSource ? 'page' : 'unknown';
}

/** Undefined for a blank title, and for one that any drive may show. */
export function subjectOfTitle(title: { layout: number; text: string }): RadioSubject | undefined {
  // What stands between 07 and 08 is for the cluster alone.
  const shown = title.text.slice(title.text.lastIndexOf('\x08') + 1);
  const words = shown
    .replace(/[^ -~]/g, '')
    .trim()
    .toUpperCase();
  if (words === '' || words === 'NO DISC') return undefined;
  return WORDS.find(([pattern]) => pattern.test(words))?.[1] ?? subjectOfLayout(title.layout);
}
