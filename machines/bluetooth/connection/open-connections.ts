import type { ConnectionChanged, ConnectionClosed, ConnectionId } from './events.js';

/** Keeps a list of the connections that are up, from the events of their life cycles. */
export function trackConnections(
  up: readonly ConnectionId[],
  event: ConnectionChanged | ConnectionClosed,
): ConnectionId[] {
  const others = up.filter((id) => id !== event.id);
  return event.type === 'connection.changed' && event.state === 'connected'
    ? [...others, event.id]
    : others;
}
