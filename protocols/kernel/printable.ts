/** Makes outside text safe for one line of a terminal or log: no escape codes, no line ends. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
}
