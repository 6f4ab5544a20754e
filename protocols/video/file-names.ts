const VIDEO_NAME =
  /^[^.].*\.(3g2|3gp|asf|avi|divx|f4v|flv|m2ts|m4v|mkv|mov|mp4|mpe?g|mts|ogv|ts|vob|webm|wmv)$/is;

/** Leaves out hidden files, such as the `._film.mp4` that macOS puts beside `film.mp4`. */
export function isVideoName(name: string): boolean {
  return VIDEO_NAME.test(name);
}

/** A file's name without its folder and extension. */
export function titleOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[^.]*$/s, '');
}

/** "Part 2" before "part 10", in any letter case; and "Film" before "Film 2". */
export function inNaturalOrder(names: readonly string[]): string[] {
  const collator = new Intl.Collator('en', { numeric: true });
  return names.toSorted(
    (first, second) =>
      collator.compare(titleOf(first).toLowerCase(), titleOf(second).toLowerCase()) ||
      (first < second ? -1 : 1),
  );
}
