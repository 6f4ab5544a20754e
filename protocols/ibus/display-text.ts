import anyAscii from 'any-ascii';

/** Every display has ASCII. A board monitor adds Latin-1 or, with Russian firmware, Cyrillic. */
export type Charset = 'ascii' | 'latin1' | 'cyrillic';

/** Latin-1 up to FC, less the soft hyphen and the codes that the car uses for bars and icons. */
const LATIN_1 = /[\xa1-\xa7\xa9-\xac\xae-\xb1\xb9-\xc5\xc9-\xfc]/;
const CYRILLIC = /[А-я]/;
/** А to я lie in order from C0, as in Windows-1251. */
const CYRILLIC_OFFSET = 'А'.charCodeAt(0) - 0xc0;
/** The nearest that the Russian set has, so that a word does not change alphabet half-way. */
const CYRILLIC_STAND_INS: Record<string, string> = {
  ...{ Ё: 'Е', ё: 'е', Є: 'Е', є: 'е', Ґ: 'Г', ґ: 'г', Ў: 'У', ў: 'у' },
  ...{ І: 'I', і: 'i', Ї: 'I', ї: 'i' },
};

function toGlyphs(character: string, charset: Charset): string {
  if (charset === 'latin1' && LATIN_1.test(character)) return character;
  if (charset === 'cyrillic') {
    const letter = CYRILLIC_STAND_INS[character] ?? character;
    return CYRILLIC.test(letter)
      ? String.fromCharCode(letter.charCodeAt(0) - CYRILLIC_OFFSET)
      : anyAscii(letter);
  }
  return anyAscii(character);
}

/**
 * Turns outside text into what a display can show, one character for each byte. What the charset
 * lacks is transliterated, and control codes, which a display would obey, are removed. Convert a
 * text only once: Cyrillic comes out as codes that read as Latin-1.
 */
export function toDisplayText(text: string, charset: Charset = 'ascii'): string {
  return text
    .normalize('NFC')
    .replace(/[\s\x85]/g, ' ')
    .replace(/[\p{Cc}\p{Cf}\p{Emoji_Modifier}]/gu, '')
    .replace(/[^ -~]/gu, (character) => toGlyphs(character, charset))
    .replace(/ {2,}/g, ' ')
    .trim();
}
