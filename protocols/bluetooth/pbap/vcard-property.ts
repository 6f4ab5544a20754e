import { isUtf8 } from 'node:buffer';

export interface VCardProperty {
  /** In capitals, without its group. */
  name: string;
  /** Its parameters' values in capitals, whether written `TEL;CELL` or `TEL;TYPE=cell`. */
  types: string[];
  /** Decoded to text, with its backslash escapes still in place. */
  value: string;
}

/** Parses one unfolded line, given as one character for each byte. */
export function parseProperty(line: string): VCardProperty {
  const colon = valueStart(line);
  const [label = '', ...parameters] = line.slice(0, colon).toUpperCase().split(';');
  const types = parameters.flatMap((parameter) =>
    parameter
      .slice(parameter.indexOf('=') + 1)
      .replaceAll('"', '')
      .split(','),
  );
  const charset = parameters.find((parameter) => parameter.startsWith('CHARSET='))?.slice(8);
  return {
    name: label.slice(label.indexOf('.') + 1),
    types,
    value: decodeText(decodeTransfer(line.slice(colon + 1), types), charset),
  };
}

/** The parts of a value such as `Family;Given`, with escapes resolved. */
export function componentsOf(value: string): string[] {
  if (!value.includes('\\')) return value.split(';');
  return Array.from(value.matchAll(/((?:\\.?|[^\\;])*);?/gs), ([, part = '']) => unescaped(part));
}

export function unescaped(value: string): string {
  return value.replace(/\\([\\;,:n])/gi, (_, letter: string) => (/n/i.test(letter) ? ' ' : letter));
}

/** The first colon that is not inside a quoted parameter. */
function valueStart(line: string): number {
  let quoted = false;
  for (let index = 0; index < line.length; index++) {
    if (line[index] === '"') quoted = !quoted;
    else if (line[index] === ':' && !quoted) return index;
  }
  return line.length;
}

function decodeTransfer(value: string, types: string[]): string {
  if (types.includes('QUOTED-PRINTABLE')) {
    return value.replace(/=([0-9a-f]{2})|=$/gi, (_, hex?: string) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : '',
    );
  }
  if (!types.includes('BASE64') && !types.includes('B')) return value;
  return Buffer.from(value, 'base64').toString('latin1');
}

function decodeText(value: string, charset: string | undefined): string {
  const isUtf8Label = charset === undefined || charset === 'UTF-8';
  if (isUtf8Label && !/[\x80-\xff]/.test(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  if (isUtf8Label && (charset || isUtf8(bytes))) return bytes.toString();
  try {
    // Unlabelled text that is not UTF-8 comes from an older western phone.
    return new TextDecoder(charset ?? 'windows-1252').decode(bytes);
  } catch {
    return isUtf8(bytes) ? bytes.toString() : value;
  }
}
