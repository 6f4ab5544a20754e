import { UsageError } from '../kernel/failure.js';
import { printable } from '../kernel/printable.js';
import { Secret } from '../kernel/secret.js';
import type { CallNamed, ContentType } from './calls.js';
import { firstMatch } from './first-match.js';
import { BODY_PIECE_BYTES, MAX_LINE_BYTES } from './limits.js';
import { seal, unseal } from './sealed.js';

export type HttpCommand = CallNamed<'HTTPSTART' | 'HTTPHEAD' | 'HTTPGET' | 'HTTPPOST'>;

export interface HttpRequest {
  method: 'GET' | 'HEAD' | 'POST';
  url: Secret;
  contentType: ContentType;
  /** Sealed `Name: value` lines. */
  headers: Secret;
  /** Sealed. */
  body: Secret;
}

export interface HttpAnswer {
  status: number;
  statusText: string;
  headers: [name: string, value: string][];
  body: Uint8Array;
}

/** What precedes the first piece of a POST's answer, on the same line. */
const POST_BODY_PREFIX = 'AT_HTTP post response data resp:';

/** How many body bytes a line says will follow, and what stands before them. */
export function parseBodyAnnouncement(
  line: string,
): { length: number; prefix: string } | undefined {
  const [, forGet, forPost] =
    /^(?:(?:EVT: ?GET SUCCESS, resp data len |webclient get response data bytes_read: ?)(\d+)|AT_HTTP post response data resp_len: ?(\d+))\s*$/.exec(
      line,
    ) ?? [];
  if (forGet !== undefined) return { length: +forGet, prefix: '' };
  return forPost === undefined ? undefined : { length: +forPost, prefix: POST_BODY_PREFIX };
}

/** The status, where the reply gives one. */
export function parseHttpStatus(lines: readonly string[]): number | undefined {
  const [status] = firstMatch(lines, /^(?:HTTP\/[\d.]+ |AT_HTTP .*status ?\()(\d{3})/) ?? [];
  return status === undefined ? undefined : +status;
}

/** Names are in lower case, and the values of a repeated header are joined with commas. */
export function parseHttpHeaders(lines: readonly string[]): Record<string, string> {
  const headers = new Map<string, string>();
  const start = lines.findIndex((line) => line.startsWith('HTTP/'));
  for (const line of start < 0 ? [] : lines.slice(start + 1)) {
    const [, name, value = ''] =
      /^(?!EVT:|CMDRSP:|ip: )([\w!#$%&'*+.^`|~-]+): ?(.*)/.exec(line) ?? [];
    const key = name?.toLowerCase();
    if (key) headers.set(key, headers.has(key) ? `${headers.get(key) ?? ''}, ${value}` : value);
  }
  return Object.fromEntries(headers);
}

/** Throws a `UsageError` for a URL that a module cannot fetch, without quoting it. */
export function checkedUrl(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol === 'http:') return parsed.href;
  throw new UsageError('The URL must start with http://; the module does not speak HTTPS');
}

export function headerBlock(headers: Readonly<Record<string, string>>): string {
  const lines = Object.entries(headers).map(([name, value]) => {
    if (/^[\w!#$%&'*+.^`|~-]+$/.test(name) && !/[\r\n\0]/.test(value))
      return `${name}: ${value}\r\n`;
    throw new UsageError(`The header "${printable(name)}" has a line end or an invalid name`);
  });
  return lines.join('');
}

/** Splits a data phase into URL, body and headers. Undefined if the lengths do not add up. */
export function readHttpRequest(command: HttpCommand, data?: Secret): HttpRequest | undefined {
  const none = new Secret('');
  if (command.name === 'HTTPHEAD') {
    return { method: 'HEAD', url: command.url, contentType: 'none', headers: none, body: none };
  }
  const method = command.name === 'HTTPPOST' ? 'POST' : 'GET';
  const parts = {
    method,
    urlLength: command.length,
    bodyLength: 0,
    headerLength: 0,
    ...command,
  } as const;
  const bodyEnd = parts.urlLength + parts.bodyLength;
  if (!data || bodyEnd + parts.headerLength !== command.length) return undefined;
  if (parts.method === 'GET' && parts.bodyLength > 0) return undefined;
  const bytes = unseal(data);
  return {
    method: parts.method,
    url: new Secret(bytes.toString('utf8', 0, parts.urlLength)),
    contentType: command.contentType,
    body: seal(bytes.subarray(parts.urlLength, bodyEnd)),
    headers: seal(bytes.subarray(bodyEnd)),
  };
}

/** What a module says about an answer: lines, and the body in pieces. */
export function httpMessages(
  command: HttpCommand,
  answer: HttpAnswer,
): { ok: boolean; messages: (string | Uint8Array)[] } {
  const { status, body } = answer;
  const ok = status >= 200 && status < 300;
  const pieces = Array.from({ length: Math.ceil(body.length / BODY_PIECE_BYTES) }, (_, index) =>
    body.subarray(index * BODY_PIECE_BYTES, (index + 1) * BODY_PIECE_BYTES),
  );
  if (command.name === 'HTTPHEAD') return { ok: true, messages: headLines(answer) };
  if (command.name === 'HTTPPOST' || (command.name === 'HTTPSTART' && command.method === 'POST')) {
    const verdict = `AT_HTTP post response status (${status})`;
    if (!ok) return { ok, messages: [verdict] };
    const [first, ...rest] = pieces;
    const data = first ? [Buffer.concat([Buffer.from(POST_BODY_PREFIX), first]), ...rest] : [];
    const size = `AT_HTTP post response data resp_len:${body.length}`;
    return { ok, messages: [...headLines(answer), verdict, size, ...data] };
  }
  const verdict = `AT_HTTP get position handle response status(${status}).`;
  if (!ok) return { ok, messages: [verdict] };
  if (command.name === 'HTTPGET') {
    return { ok, messages: [verdict, `EVT: GET SUCCESS, resp data len ${body.length}`, ...pieces] };
  }
  const announced = pieces.flatMap((piece) => [
    `webclient get response data bytes_read:${piece.length}`,
    piece,
  ]);
  return { ok, messages: [...announced, 'EVT: GET SUCCESS'] };
}

function headLines({ status, statusText, headers }: HttpAnswer): string[] {
  // A server must not be able to speak as the module.
  const harmless = headers.filter(([name]) => !/^(?:EVT|CMDRSP|ip|sta|ap|softap)$/i.test(name));
  return [`HTTP/1.1 ${status} ${statusText}`, ...harmless.map((header) => header.join(': '))]
    .map(printable)
    .filter((line) => Buffer.byteLength(line) <= MAX_LINE_BYTES);
}
