import { distance } from 'fastest-levenshtein';

const MAX_SUGGESTIONS = 3;

const lettersOf = (word: string): string => Array.from(word).sort().join('');

const isBeginning = (typed: string, known: string): boolean =>
  typed.length >= 2 && known.startsWith(typed);

function isSlip(typed: string, known: string): boolean {
  // One wrong letter in two is no likeness.
  if (typed.length < 3 || Math.abs(typed.length - known.length) > 3) return false;
  // Two letters that have changed places count as two edits.
  const allowed = lettersOf(typed) === lettersOf(known) ? 2 : 1;
  return distance(typed, known) <= Math.max(allowed, Math.min(Math.floor(typed.length / 4), 3));
}

/** From the surest sign of what was meant to the weakest. */
const LIKENESSES: ((typed: string, known: string) => boolean)[] = [
  (typed, known) => known === typed,
  isBeginning,
  isSlip,
  (typed, known) => typed.length >= 3 && known.includes(typed),
  (typed, known) => known.length * 2 >= typed.length && typed.startsWith(known),
];

/** The few names that someone who typed this may have meant, the likeliest first. Often none. */
export function nearestNames(typed: string, names: Iterable<string>): string[] {
  const word = typed.toLowerCase();
  const known = [...new Set(names)];
  for (const isLike of LIKENESSES) {
    const alike = known
      .filter((name) => isLike(word, name.toLowerCase()))
      .map((name) => ({ name, edits: distance(word, name.toLowerCase()) }));
    const fewest = Math.min(...alike.map(({ edits }) => edits));
    const best = isLike === isSlip ? alike.filter(({ edits }) => edits === fewest) : alike;
    // A beginning stands for a whole kind, whose own order is kept.
    if (isLike !== isBeginning) best.sort((one, other) => one.edits - other.edits);
    if (best.length > 0) return best.slice(0, MAX_SUGGESTIONS).map(({ name }) => name);
  }
  return [];
}

/** ` (did you mean "a" or "b"?)`, to follow a wrong name. Empty when there is nothing to offer. */
export function offer(names: readonly string[]): string {
  return names.length > 0 ? ` (did you mean "${names.join('" or "')}"?)` : '';
}

export function didYouMean(typed: string, names: Iterable<string>): string {
  return offer(nearestNames(typed, names));
}
