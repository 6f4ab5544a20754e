import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';

import { Failure } from '../../protocols/kernel/failure.js';
import { checkedUrl, type HttpRequest } from '../../protocols/module/http-exchange.js';
import { MAX_BODY_BYTES } from '../../protocols/module/limits.js';
import { unseal } from '../../protocols/module/sealed.js';
import type { ChannelHost } from './channel.js';

/** One exchange. A redirect is reported, not followed. */
export async function fetchOnce(host: ChannelHost, wanted: HttpRequest): Promise<void> {
  const { handle, signal } = host;
  const url = new URL(checkedUrl(wanted.url.reveal()));
  const hostname = await host.guard.resolve(url.hostname.replace(/^\[|\]$/g, ''));
  signal.throwIfAborted();
  const headers = headersOf(wanted, url);
  const outgoing = request(url, { hostname, method: wanted.method, headers, signal, agent: false });
  outgoing.on('error', () => undefined).end(unseal(wanted.body));
  const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
  const { statusCode: status = 0, statusMessage: statusText = '', rawHeaders } = response;
  const pairs = rawHeaders.flatMap((name, index): [string, string][] =>
    index % 2 === 0 ? [[name, rawHeaders[index + 1] ?? '']] : [],
  );
  const body = await readBody(response);
  host.report({
    type: 'net.fetched',
    handle,
    answer: { status, statusText, headers: pairs, body },
  });
}

function headersOf({ headers, contentType }: HttpRequest, url: URL): Record<string, string> {
  const own = unseal(headers)
    .toString('latin1')
    .matchAll(/^([^:\r\n]+): *(.*)$/gm);
  return {
    Host: url.host,
    ...(contentType !== 'none' && { 'Content-Type': contentType }),
    ...Object.fromEntries([...own].map(([, name = '', value = '']) => [name, value])),
  };
}

async function readBody(response: IncomingMessage): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > MAX_BODY_BYTES) throw new Failure(`the body is over ${MAX_BODY_BYTES} bytes`);
    chunks.push(chunk);
  }
  return new Uint8Array(Buffer.concat(chunks));
}
