import type { IncomingMessage, ServerResponse } from 'node:http';

import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import type { Access } from './access.js';
import { type Endpoint, json } from './api.js';
import { readJson } from './json-body.js';
import { sendPageFile } from './page-files.js';
import type { Reply } from './route.js';

/** The browser itself then refuses other origins, inline scripts, and framing by another site. */
const SAFETY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** What the form that asks for the token is made of. */
const PUBLIC_FILES = /^\/(page\.css|icon\.svg|[\w-]+\.woff2)$/;

/** Answers one HTTP request. Whatever goes wrong becomes a status and a cause, never an exception. */
export class RequestHandler {
  constructor(
    private readonly access: Access,
    private readonly endpoints: () => Endpoint[],
    private readonly counters: { refusedRequests: number },
  ) {}

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(SAFETY_HEADERS)) response.setHeader(name, value);
    try {
      await this.#answer(request, response);
    } catch (error) {
      if (response.headersSent) return void response.destroy();
      const status = error instanceof Refusal ? error.status : 500;
      this.counters.refusedRequests++;
      if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
      send(response, json({ error: messageOf(error) }, status));
    }
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = await this.#admit(request, response);
    if (!url) return;
    const isGet = request.method === 'GET' || request.method === 'HEAD';
    for (const { path, get, post } of this.endpoints()) {
      const name = matchPath(path, url.pathname);
      if (name === undefined) continue;
      if (isGet && get) return send(response, await get(name, url.searchParams));
      if (request.method === 'POST' && post) {
        return send(response, await post(name, () => readJson(request)));
      }
      const allowed = [get && 'GET', post && 'POST'].filter(Boolean).join(', ');
      response.setHeader('Allow', allowed);
      throw new Refusal(405, `${url.pathname} takes only ${allowed}`);
    }
    if (isGet && url.pathname === '/' && url.searchParams.has('token')) {
      response.setHeader('Set-Cookie', this.access.cookie);
    }
    if (!isGet || !(await sendPageFile(url.pathname.slice(1) || 'index.html', request, response))) {
      throw new Refusal(404, `There is nothing at ${url.pathname}`);
    }
  }

  /** A browser that lacks the token gets a form to enter it, in place of an error. */
  async #admit(request: IncomingMessage, response: ServerResponse): Promise<URL | undefined> {
    try {
      return this.access.check(request);
    } catch (error) {
      if (!(error instanceof Refusal) || error.status !== 401) throw error;
      const path = request.url?.split('?')[0] ?? '';
      const wantsPage = path === '/' && request.headers.accept?.includes('text/html');
      if (wantsPage) await sendPageFile('sign-in.html', request, response, 401);
      else if (PUBLIC_FILES.test(path)) await sendPageFile(path.slice(1), request, response);
      if (response.headersSent) return undefined;
      throw error;
    }
  }
}

/** The text in place of `:name`, which is empty for a path without one; undefined for no match. */
function matchPath(pattern: string, path: string): string | undefined {
  const [before = '', after] = pattern.split(':name');
  if (after === undefined) return path === before ? '' : undefined;
  const name = path.slice(before.length, path.length - after.length);
  if (before + name + after !== path || !/^[^/]+$/.test(name)) return undefined;
  try {
    return decodeURIComponent(name);
  } catch {
    throw new Refusal(400, `"${name}" has a % that starts no escape; write it as %25`);
  }
}

function send(response: ServerResponse, { status = 200, type, body, fileName }: Reply): void {
  response.writeHead(status, {
    'Content-Type': type,
    'Content-Length': Buffer.byteLength(body),
    'Cache-Control': 'no-store',
    ...(fileName && { 'Content-Disposition': `attachment; filename="${fileName}"` }),
  });
  response.end(body);
}
