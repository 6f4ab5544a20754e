/** The groups of the first line that matches, wherever in a reply it stands. */
export function firstMatch(lines: readonly string[], pattern: RegExp): string[] | undefined {
  for (const line of lines) {
    const match = pattern.exec(line);
    if (match) return match.slice(1);
  }
  return undefined;
}
