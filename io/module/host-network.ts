import { Subject } from 'rxjs';

import type { NetworkEvent, NetworkPort } from '../../machines/module/ports.js';
import { codeOf, messageOf } from '../../protocols/kernel/failure.js';
import { unseal } from '../../protocols/module/sealed.js';
import { AddressGuard } from './address-guard.js';
import type { Channel, ChannelHost } from './channel.js';
import { openMqtt } from './mqtt-client.js';
import { openTcpClient, openTcpServer, openUdp } from './sockets.js';

const ENDED = 'the connection has ended; close the socket';
const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing listens on that port',
  EADDRINUSE: 'that port is in use',
  EACCES: 'this user may not use that port or address',
  ENOTFOUND: 'that name is unknown',
  ECONNRESET: 'the peer hung up',
  EPIPE: ENDED,
  ERR_STREAM_DESTROYED: ENDED,
};

/**
 * This machine's sockets, for a simulated module. They reach loopback only, and whatever is in
 * `allow`: addresses, ranges such as `192.168.1.0/24`, host names, or `any`.
 */
export function hostNetwork({ allow = [] }: { allow?: readonly string[] } = {}): NetworkPort {
  const guard = new AddressGuard(allow);
  const events = new Subject<NetworkEvent>();
  const open = new Map<string, { abort: AbortController; channel?: Channel }>();
  let accepted = 0;

  function hostFor(handle: string): ChannelHost {
    const entry: { abort: AbortController; channel?: Channel } = { abort: new AbortController() };
    close(handle);
    open.set(handle, entry);
    return {
      handle,
      guard,
      signal: entry.abort.signal,
      report: (event) => entry.abort.signal.aborted || events.next(event),
      offer: (channel) => (entry.channel = channel),
      spawn: () => hostFor(`peer${accepted++}`),
    };
  }

  function close(handle: string): void {
    open.get(handle)?.abort.abort();
    open.delete(handle);
  }

  function fail(handle: string, error: unknown): void {
    events.next({
      type: 'net.failed',
      handle,
      cause: CAUSES[codeOf(error) ?? ''] ?? messageOf(error),
    });
  }

  function start(handle: string, opening: (host: ChannelHost) => Promise<void>): void {
    const host = hostFor(handle);
    opening(host).catch((error: unknown) => {
      if (host.signal.aborted) return;
      close(handle);
      fail(handle, error);
    });
  }

  function transmit(
    handle: string,
    sending: (channel: Channel) => Promise<void> | undefined,
  ): void {
    const sent = sending(open.get(handle)?.channel ?? {});
    if (!sent) return fail(handle, ENDED);
    sent.then(
      () => events.next({ type: 'net.sent', handle }),
      (error: unknown) => fail(handle, error),
    );
  }

  return {
    events,
    commands: {
      'net.connect': (command) => start(command.handle, (host) => openTcpClient(host, command)),
      'net.listen': ({ handle, port }) => start(handle, (host) => openTcpServer(host, port)),
      'net.bind': ({ handle, port }) => start(handle, (host) => openUdp(host, port)),
      'net.fetch': ({ handle, request }) =>
        start(handle, async (host) => (await import('./http-client.js')).fetchOnce(host, request)),
      'net.mqttConnect': ({ handle, login }) => start(handle, (host) => openMqtt(host, login)),
      'net.send': ({ handle, data, to }) =>
        transmit(handle, (channel) => channel.send?.(unseal(data), to)),
      'net.mqttPublish': ({ handle, topic, message }) =>
        transmit(handle, (channel) => channel.publish?.(topic, message)),
      'net.resume': ({ handle }) => open.get(handle)?.channel?.resume?.(),
      'net.close': ({ handle }) => close(handle),
    },
    close() {
      events.complete();
      for (const handle of open.keys()) close(handle);
    },
  };
}
