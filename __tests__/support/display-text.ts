/** What a display with this charset shows for a message's text. */
export function fromDisplayText(text: string, charset: string): string {
  if (charset !== 'cyrillic') return text;
  return new TextDecoder('windows-1251').decode(Buffer.from(text, 'latin1'));
}
