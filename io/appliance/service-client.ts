import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { text as readText } from 'node:stream/consumers';

import type { Config } from '../../actors/config.js';
import {
  type ServiceStatus,
  serviceStatusSchema,
} from '../../protocols/appliance/service-status.js';
import { formatAddress, parseAddress } from '../../protocols/inspector/listen-address.js';
import { codeOf } from '../../protocols/kernel/failure.js';

/** A small Pi takes a while to mask a recording. */
const ANSWER_LIMIT_MS = 60_000;
const STATUS_LIMIT_MS = 15_000;
const LOOPBACK_FOR: Record<string, string | undefined> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** Asks the running bridge, where its config says that it listens. With no answer, a result is undefined. */
export class ServiceClient {
  /** Such as `ECONNREFUSED` or `status 401`. */
  lastFailure: string | undefined;

  constructor(private readonly http: Config['http']) {}

  async status(): Promise<ServiceStatus | undefined> {
    const text = await this.#ask('/api/status', STATUS_LIMIT_MS);
    try {
      return serviceStatusSchema.parse(JSON.parse(text ?? ''));
    } catch {
      return undefined;
    }
  }

  maskedRecording(): Promise<string | undefined> {
    return this.#ask('/api/recording?mask', ANSWER_LIMIT_MS);
  }

  /** Says whether the window is open now. */
  async openPairing(): Promise<boolean> {
    const path = '/api/actors/pairingWindow/events';
    const actor = await this.#ask(path, STATUS_LIMIT_MS, { type: 'pairing.open' });
    return actor?.includes('"open":') ?? false;
  }

  async #ask(path: string, limitMs: number, event?: object): Promise<string | undefined> {
    if (this.http.listen === 'off') return undefined;
    const { host, port } = parseAddress(this.http.listen);
    const token = this.http.token?.reveal() ?? process.env.DASHBRIDGE_TOKEN;
    const url = new URL(
      `http://${formatAddress({ host: LOOPBACK_FOR[host] ?? host, port })}${path}`,
    );
    // In the query, since a header cannot hold every text.
    if (token) url.searchParams.set('token', token);
    try {
      const asking = request(url, {
        method: event ? 'POST' : 'GET',
        headers: { 'content-type': 'application/json' },
        signal: AbortSignal.timeout(limitMs),
        // A connection of its own: the bridge may close an idle one just as it is used again.
        agent: false,
      }).end(event && JSON.stringify(event));
      const [response] = (await once(asking, 'response')) as [IncomingMessage];
      asking.on('error', () => undefined);
      const body = await readText(response);
      if (response.statusCode === 200) return body;
      this.lastFailure = `status ${response.statusCode ?? 0}`;
    } catch (error) {
      this.lastFailure = codeOf(error) ?? 'no answer';
    }
    return undefined;
  }
}
