import { createReadStream, existsSync, readdirSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';

import { Failure } from '../../protocols/kernel/failure.js';

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.txt': 'text/plain; charset=utf-8',
};

/** This file lies at another depth in the source, the library and the bundled command. */
function findPage(folder = dirname(fileURLToPath(import.meta.url))): string {
  const page = join(folder, 'dist/inspector');
  if (existsSync(page)) return page;
  if (dirname(folder) === folder) throw new Failure('The page is not built; run "npm run build"');
  return findPage(dirname(folder));
}

/** Streams one of the bundled page's files. Says whether there is one of that name. */
export async function sendPageFile(
  name: string,
  request: IncomingMessage,
  response: ServerResponse,
  status = 200,
): Promise<boolean> {
  const folder = findPage();
  const files = readdirSync(folder);
  const type = TYPES[extname(name)];
  if (!type || !files.includes(name)) return false;

  const zipped =
    files.includes(`${name}.gz`) && request.headers['accept-encoding']?.includes('gzip');
  const path = join(folder, zipped ? `${name}.gz` : name);
  const { size, ctimeMs } = statSync(path);
  const etag = `"${size}-${ctimeMs}"`;
  const isKnown = status === 200 && request.headers['if-none-match'] === etag;
  response.writeHead(isKnown ? 304 : status, {
    'Content-Type': type,
    'Content-Length': size,
    'Cache-Control': 'no-cache',
    Vary: 'Accept-Encoding',
    ETag: etag,
    ...(zipped && { 'Content-Encoding': 'gzip' }),
  });
  if (isKnown) response.end();
  else await pipeline(createReadStream(path), response);
  return true;
}
