import { Failure } from '../../../protocols/kernel/failure.js';

export function systemBusAddress(): string {
  return process.env.DBUS_SYSTEM_BUS_ADDRESS ?? 'unix:path=/run/dbus/system_bus_socket';
}

/** The first Unix socket in a D-Bus address. An abstract one starts with NUL. */
export function socketPathOf(address: string): string {
  const [, kind, escaped] = /(?:^|;)unix:(?:[^;]*,)?(path|abstract)=([^,;]+)/.exec(address) ?? [];
  if (escaped === undefined) {
    throw new Failure(`The D-Bus address "${address}" names no Unix socket; use unix:path=FILE`);
  }
  return (kind === 'abstract' ? '\0' : '') + decodeURIComponent(escaped);
}
