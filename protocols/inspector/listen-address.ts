import { UsageError } from '../kernel/failure.js';

export interface Address {
  /** An IPv6 address has no brackets here. */
  host: string;
  port: number;
}

export const DEFAULT_LISTEN = '127.0.0.1:8731';

const ADDRESS = /^(?:(?:\[([0-9a-f:.]+)\]|([\w.-]*)):)?(\d{1,5})$/i;

/** Reads `HOST:PORT` or `[::1]:PORT`. A port alone is on loopback. */
export function parseAddress(text: string): Address {
  const [, ipv6, name, port] = ADDRESS.exec(text.trim()) ?? [];
  if (port === undefined || Number(port) > 65_535) {
    throw new UsageError(`"${text}" is no address: give HOST:PORT, such as ${DEFAULT_LISTEN}`);
  }
  return { host: ipv6 ?? (name?.toLowerCase() || '127.0.0.1'), port: Number(port) };
}

export function formatAddress({ host, port }: Address): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function isLoopback(host: string): boolean {
  return /^(localhost|::1|(::ffff:)?127(\.\d{1,3}){3})$/.test(host);
}
