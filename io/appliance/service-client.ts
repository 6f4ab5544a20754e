import type { Config } from '../../actors/config.js';
import {
  type ServiceStatus,
  serviceStatusSchema,
} from '../../protocols/appliance/service-status.js';
import { formatAddress, parseAddress } from '../../protocols/inspector/listen-address.js';

/** A small Pi takes a while to mask a recording. */
const ANSWER_LIMIT_MS = 60_000;
const STATUS_LIMIT_MS = 15_000;
const LOOPBACK_FOR: Record<string, string | undefined> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** Asks the running bridge, where its config says that it listens. With no answer, a result is undefined. */
export class ServiceClient {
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
      const response = await fetch(url, {
        signal: AbortSignal.timeout(limitMs),
        redirect: 'error',
        ...(event && {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(event),
        }),
      });
      const text = await response.text();
      return response.ok ? text : undefined;
    } catch {
      return undefined;
    }
  }
}
