import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { hostname } from 'node:os';

import type { Channel } from '../../actors/inspector/pipeline/broadcast.js';
import { EventGate, type Lock, Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import {
  type Inspectable,
  InspectedSystems,
} from '../../actors/inspector/pipeline/inspected-systems.js';
import { PageFeed } from '../../actors/inspector/pipeline/page-feed.js';
import { SeenWiring } from '../../actors/inspector/pipeline/seen-wiring.js';
import { StatelyFeed } from '../../actors/inspector/pipeline/stately-feed.js';
import type { Clock } from '../../actors/kernel/clock.js';
import type { Session } from '../../protocols/inspector/feed.js';
import {
  type Address,
  formatAddress,
  isLoopback,
  parseAddress,
} from '../../protocols/inspector/listen-address.js';
import { codeOf, Failure, messageOf, UsageError } from '../../protocols/kernel/failure.js';
import { Secret } from '../../protocols/kernel/secret.js';
import { realClock } from '../kernel/real-clock.js';
import { Access } from './access.js';
import { actorEndpoints, type Endpoint, json } from './api.js';
import { Connections } from './connections.js';
import { RequestHandler } from './request-handler.js';
import type { Route } from './route.js';
import { WebSocketOrPlainRequest, WebSockets } from './web-sockets.js';

/** What the inspector shows, and where it listens. */
export interface InspectorOptions {
  /** `HOST:PORT`. Port 0 takes any free one. */
  listen: string;
  /** By name. The actors of all but the first are listed as `name.id`. */
  systems: Record<string, Inspectable>;
  /** What the page's header says that it shows. */
  title: string;
  /** Needed beyond loopback. The default is `DASHBRIDGE_TOKEN`, from the environment. */
  token?: Secret;
  /** Further names that clients may use for this machine. */
  hosts?: readonly string[];
  /** The systems that do not take just any event from outside, by name. */
  locks?: Record<string, Lock | undefined>;
  /** GET routes by path. The map is read at each request, so it may grow later. */
  routes?: ReadonlyMap<string, Route>;
  /** @internal Paces the updates and times the clients. It is never the clock of a simulation. */
  clock?: Clock;
}

/** An inspector that is serving. */
export interface Inspector {
  readonly url: string;
  readonly counters: Readonly<Record<string, number>>;
  close(): Promise<void>;
}

/** What the product's own commands may add, beyond the public options. */
export type Extension = (parts: { inspected: InspectedSystems; feed: PageFeed }) => {
  endpoints: Endpoint[];
  session?: () => Partial<Session>;
};

/** Says why the routes of a simulation are closed, where time must keep up with a real device. */
export const withoutControls: Extension = () => {
  const refuse = (): never => {
    throw new Refusal(403, 'A real car or device does not wait; this needs a run with only --sim');
  };
  const paths = ['/api/simulation', '/api/simulation/test', '/api/breakpoints'];
  return { endpoints: paths.map((path) => ({ path, get: refuse, post: refuse })) };
};

/**
 * Serves the page, the HTTP API and the inspection streams for any actor systems.
 *
 * @example
 * const { url } = await startInspector({ listen: '127.0.0.1:0', title: 'Mine', systems: { bridge } });
 */
export async function startInspector(
  options: InspectorOptions,
  ...extenders: Extension[]
): Promise<Inspector> {
  const address = parseAddress(options.listen);
  const access = new Access(address.host, options.hosts ?? [], tokenFor(address, options.token));
  const counters = { refusedRequests: 0, droppedEvents: 0, droppedConnections: 0 };
  const { clock = realClock() } = options;
  const inspected = new InspectedSystems(options.systems);
  const session = (): Session => ({
    title: options.title,
    hasRecorder: options.routes?.has('/api/recording') ?? false,
    ...extensions.reduce<Partial<Session>>((all, each) => ({ ...all, ...each.session?.() }), {}),
  });
  const feed: PageFeed = new PageFeed(inspected, session, clock, counters);
  const extensions = extenders.map((extend) => extend({ inspected, feed }));

  const own = actorEndpoints(inspected, new EventGate(options.locks ?? {}));
  const endpoints = (): Endpoint[] => [
    ...own,
    {
      path: '/api/map',
      async get() {
        const { mapOf } = await import('../../actors/inspector/pipeline/system-map.js');
        return json(mapOf(inspected, seen));
      },
    },
    { path: '/api/counters', get: () => json(counters) },
    ...extensions.flatMap((each) => each.endpoints),
    ...[...(options.routes ?? [])].map(([path, route]): Endpoint => ({
      path,
      get: (_name, query) => route(query),
    })),
  ];
  const requests = new RequestHandler(access, endpoints, counters);
  let stately: Promise<Channel> | undefined;
  const channels = new Map<string, () => Channel | Promise<Channel>>([
    ['/api/feed', () => feed],
    ['/inspect', () => (stately ??= StatelyFeed.load(inspected, clock, counters))],
  ]);
  const webSockets = new WebSockets(access, channels, clock, counters);

  const server = createServer({ IncomingMessage: WebSocketOrPlainRequest });
  new Connections(server, clock, counters);
  server
    .on('request', (request, response) => void requests.handle(request, response))
    .on('upgrade', (request, socket, head) => void webSockets.upgrade(request, socket, head));
  const port = await listen(server, address);
  const seen = new SeenWiring(inspected);
  const host = ['0.0.0.0', '::'].includes(address.host) ? hostname() : address.host;

  return {
    url: `http://${formatAddress({ host, port })}/`,
    counters,
    async close() {
      seen.stop();
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await Promise.all([webSockets.close(), closed]);
    },
  };
}

function tokenFor(address: Address, given: Secret | undefined): Secret | undefined {
  const { DASHBRIDGE_TOKEN } = process.env;
  const token = given ?? (DASHBRIDGE_TOKEN ? new Secret(DASHBRIDGE_TOKEN) : undefined);
  if (token ?? isLoopback(address.host)) return token;
  throw new UsageError(
    `Listening on ${formatAddress(address)}, beyond loopback, needs a token: set http.token or DASHBRIDGE_TOKEN`,
  );
}

const LISTEN_CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is already in use',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'no such host is known',
  EACCES: 'permission is denied',
};

async function listen(server: Server, address: Address): Promise<number> {
  try {
    await once(server.listen(address), 'listening');
  } catch (error) {
    const cause = LISTEN_CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
    throw new Failure(
      `Cannot listen on ${formatAddress(address)}: ${cause}; choose another address with --listen`,
    );
  }
  // A failed accept, as when descriptors run out, loses one client and must not end the process.
  server.on('error', () => undefined);
  return (server.address() as AddressInfo).port;
}
