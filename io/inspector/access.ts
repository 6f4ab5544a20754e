import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { hostname } from 'node:os';

import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import { isLoopback } from '../../protocols/inspector/listen-address.js';
import type { Secret } from '../../protocols/kernel/secret.js';

const COOKIE = 'dashbridge_token';

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Decides who may talk to the server: no other site's page, and nobody without the token. */
export class Access {
  readonly #names: ReadonlySet<string>;
  readonly #tokenDigest: string | undefined;

  constructor(listenHost: string, furtherHosts: readonly string[], token: Secret | undefined) {
    const own = isLoopback(listenHost) ? [] : [hostname(), `${hostname()}.local`];
    this.#names = new Set([listenHost, ...own, ...furtherHosts].map((name) => name.toLowerCase()));
    this.#tokenDigest = token && digest(token.reveal());
  }

  /** What a browser keeps once it has shown the token, so that the token itself is never stored. */
  get cookie(): string {
    return `${COOKIE}=${this.#tokenDigest ?? ''}; HttpOnly; SameSite=Strict; Path=/; Max-Age=31536000`;
  }

  /** Returns the request's URL, or throws the reason to refuse it. */
  check(request: IncomingMessage): URL {
    const { host = '', origin } = request.headers;
    const target = `http://${host}${request.url ?? ''}`;
    const isPlain = /^[\w.:[\]-]+$/.test(host) && request.url?.startsWith('/');
    const url = isPlain && URL.canParse(target) ? new URL(target) : undefined;
    // A name that is not ours may be a site that has pointed its own name at this address.
    if (!url || !this.#isOwnName(url.hostname.replace(/^\[|\]$/g, ''), request)) {
      throw new Refusal(403, `The Host "${host}" is foreign; if it is yours, add it to http.hosts`);
    }
    const ownOrigins = [`http://${url.host}`, `https://${url.host}`];
    if (origin !== undefined && !ownOrigins.includes(origin.toLowerCase())) {
      throw new Refusal(403, `The Origin "${origin}" is foreign; use the page at ${url.origin}`);
    }
    if (!this.#hasToken(request, url)) {
      throw new Refusal(401, 'The token is missing or wrong; send "Authorization: Bearer TOKEN"');
    }
    return url;
  }

  #isOwnName(name: string, { socket }: IncomingMessage): boolean {
    const reached = socket.localAddress?.replace(/^::ffff:/, '');
    return isLoopback(name) || name === reached || this.#names.has(name);
  }

  #hasToken({ headers }: IncomingMessage, { searchParams }: URL): boolean {
    const expected = this.#tokenDigest;
    if (expected === undefined) return true;
    const tokens = [
      /^Bearer (.+)$/i.exec(headers.authorization ?? '')?.[1],
      searchParams.get('token'),
    ];
    const kept = new RegExp(`(?:^|; *)${COOKIE}=([0-9a-f]{64})(?:;|$)`).exec(headers.cookie ?? '');
    return [...tokens.map((token) => token && digest(token)), kept?.[1]].some(
      (shown) => shown && timingSafeEqual(Buffer.from(shown), Buffer.from(expected)),
    );
  }
}
