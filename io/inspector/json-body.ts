import type { IncomingMessage } from 'node:http';

import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import { sniffEncoding } from '../../protocols/kernel/text-encoding.js';

const MAX_BODY_BYTES = 64 * 1024;

const tooLarge = (): Refusal =>
  new Refusal(413, `The body is over ${MAX_BODY_BYTES / 1024} KiB; send one event at a time`);

function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) return reject(tooLarge());
    const chunks: Buffer[] = [];
    let length = 0;
    request
      .on('data', (chunk: Buffer) => {
        length += chunk.length;
        if (length > MAX_BODY_BYTES) reject(tooLarge());
        else chunks.push(chunk);
      })
      .on('end', () => resolve(Buffer.concat(chunks)))
      .on('error', reject);
  });
}

export async function readJson(request: IncomingMessage): Promise<unknown> {
  const body = await readBody(request);
  try {
    return JSON.parse(new TextDecoder(sniffEncoding(body), { fatal: true }).decode(body));
  } catch {
    // The parser's own message quotes the body, which may hold a password.
    throw new Refusal(400, 'The body is not JSON in UTF-8; send an object such as {"type":"a.b"}');
  }
}
