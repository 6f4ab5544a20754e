import { type AST, parseTOML } from 'toml-eslint-parser';

import { sniffEncoding } from '../kernel/text-encoding.js';

/** A config key and its new value. */
export interface Setting {
  table: string;
  key: string;
  value: string;
}

interface Splice {
  start: number;
  end: number;
  text: string;
}

const BYTE_ORDER_MARK = /^(?:\ufeff|\xef\xbb\xbf)/;

/** Sets keys in a valid TOML file. Every other byte stays, whatever the encoding and the line ends. */
export function withSettings(file: Uint8Array, settings: readonly Setting[]): Uint8Array {
  const encoding = sniffEncoding(file);
  // Byte for byte unless it is UTF-16: TOML's own signs are ASCII, and a comment may be in any code page.
  const units = encoding === 'utf-8' ? 'latin1' : 'utf16le';
  const inOrder = (bytes: Buffer): Buffer => (encoding === 'utf-16be' ? bytes.swap16() : bytes);
  const whole = inOrder(Buffer.from(file)).toString(units);
  const mark = BYTE_ORDER_MARK.exec(whole)?.[0] ?? '';
  const edited = settings.reduce((text, setting) => {
    const { start, end, text: inserted } = spliceFor(text, setting);
    return text.slice(0, start) + inserted + text.slice(end);
  }, whole.slice(mark.length));
  return inOrder(Buffer.from(mark + edited, units));
}

/** In ASCII alone, which reads the same in every encoding. */
export function tomlString(value: string): string {
  return JSON.stringify(value).replace(/[^ -~]/gu, (letter) => {
    const code = (letter.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
  });
}

function spliceFor(text: string, { table, key, value }: Setting): Splice {
  const { body, comments } = parseTOML(text.replace(/\r(?!\n)/g, '\n'), { tomlVersion: '1.1' });
  const items = body[0].body;
  const entries = items.flatMap((item) => entriesIn(item, []));
  const at = (...path: string[]) =>
    entries.find((entry) => entry.path.join('\0') === path.join('\0'));
  const pair = `${key} = ${tomlString(value)}`;
  const newline = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
  const insert = (start: number, inserted: string): Splice => ({
    start,
    end: start,
    text: inserted,
  });
  const lineAfter = ({ range }: { range: AST.Range }, line: string): Splice =>
    insert(range[1] + text.slice(range[1]).search(/[\r\n]|$/), newline + line);

  const present = at(table, key)?.node.value.range;
  if (present) return { start: present[0], end: present[1], text: tomlString(value) };

  const inline = at(table)?.node.value;
  if (inline?.type === 'TOMLInlineTable') {
    const last = inline.body.at(-1);
    return last ? insert(last.range[1], `, ${pair}`) : insert(inline.range[0] + 1, ` ${pair} `);
  }

  const index = items.findIndex(
    (item) => item.type === 'TOMLTable' && item.resolvedKey.join('\0') === table,
  );
  const section = items[index];
  if (section) {
    const sectionEnd = items[index + 1]?.range[0] ?? text.length;
    // The packaged config shows each default in a comment, under its description.
    const example = comments.find(
      ({ range, value: words }) =>
        range[0] > section.range[0] &&
        range[0] < sectionEnd &&
        words.split('=', 1)[0]?.trim() === key &&
        !entries.some(({ node }) => node.range[0] < range[0] && range[0] < node.range[1]),
    );
    return lineAfter(example ?? section, pair);
  }

  const dotted = items.findLast(
    (item) => item.type === 'TOMLKeyValue' && namesOf(item.key)[0] === table,
  );
  if (dotted) return lineAfter(dotted, `${table}.${pair}`);

  const gap = text === '' ? '' : newline.repeat(/[\r\n]$/.test(text) ? 1 : 2);
  return insert(text.length, `${gap}[${table}]${newline}${pair}${newline}`);
}

function namesOf({ keys }: AST.TOMLKey): string[] {
  return keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
}

function entriesIn(
  node: AST.TOMLTable | AST.TOMLKeyValue,
  parent: string[],
): { path: string[]; node: AST.TOMLKeyValue }[] {
  if (node.type === 'TOMLTable')
    return node.body.flatMap((entry) => entriesIn(entry, node.resolvedKey.map(String)));
  const path = [...parent, ...namesOf(node.key)];
  const inner = node.value.type === 'TOMLInlineTable' ? node.value.body : [];
  return [{ path, node }, ...inner.flatMap((entry) => entriesIn(entry, path))];
}
