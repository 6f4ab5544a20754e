import type { Party } from '../../../protocols/bluetooth/hfp/calls.js';
import { toHex } from '../../../protocols/kernel/hex.js';
import type { FlavourName } from '../hfp/flavours.js';
import type { PastCall } from '../hfp/gateway-state.js';

const STAMP_TYPES = { missed: 'MISSED', received: 'RECEIVED', dialled: 'DIALED' };
const SAMPLE_TIME = '20260131T143000';

/** Version 2.1, where all that is not plain ASCII is quoted-printable, in lines of 22 bytes. */
function androidText(name: string, text: string, tail = ''): string {
  if (/^[\w ,]*$/.test(text)) return `${name}:${text}${tail}`;
  const lines = `=${toHex(new TextEncoder().encode(text), '=')}`.match(/.{1,66}/g) ?? [];
  return `${name};CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:${lines.join('=\r\n')}${tail}`;
}

/** Version 3.0, with backslash escapes and folds. */
function iphoneText(name: string, text: string, tail = ''): string {
  const line = `${name}:${text.replace(/[\\,;]/g, '\\$&').replace(/\r?\n/g, '\\n')}${tail}`;
  return (line.match(/.{1,74}/gsu) ?? []).join('\r\n ');
}

export function writeCard(
  flavour: FlavourName,
  { name = '', number = '', kind }: Party & Partial<PastCall>,
): string {
  const [version, text, type] =
    flavour === 'iphone' ? ['3.0', iphoneText, 'TYPE='] : ['2.1', androidText, ''];
  return [
    'BEGIN:VCARD',
    `VERSION:${version}`,
    text('N', name, ';;;;'),
    text('FN', name),
    `TEL;${type}CELL:${number}`,
    ...(kind ? [`X-IRMC-CALL-DATETIME;${type}${STAMP_TYPES[kind]}:${SAMPLE_TIME}`] : []),
    'END:VCARD\r\n',
  ].join('\r\n');
}
