// Linux's Bluetooth sockets, which Node.js cannot open. None of these calls blocks.
import { closeSync } from 'node:fs';
import { constants } from 'node:os';

import koffi from 'koffi';

import { FIRST_DYNAMIC_PSM } from '../../../machines/bluetooth/profiles/limits.js';
import type { Endpoint } from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { fromHex, toHex } from '../../../protocols/kernel/hex.js';
import { lastSystemError } from '../dbus/socket-calls.js';

type Protocol = Endpoint['protocol'];

const AF_BLUETOOTH = 31;
const NONBLOCK_AND_CLOEXEC = 0x80800;
/** The socket's type and protocol, and the layout of `sockaddr_rc` and `sockaddr_l2`. */
const KINDS = {
  spp: { type: 1, protocol: 3, size: 10, addressAt: 2, channelAt: 8, channelSize: 1 },
  l2cap: { type: 5, protocol: 0, size: 14, addressAt: 4, channelAt: 2, channelSize: 2 },
} as const;
const SO_ERROR = [1, 4] as const;
const SO_SNDBUF = [1, 7] as const;
const BT_SECURITY = [274, 4] as const;
const L2CAP_OPTIONS = [6, 1] as const;
const L2CAP_CONNINFO = [6, 2] as const;
const [SECURITY_LOW, SECURITY_MEDIUM] = [1, 2];
/** The layout of `l2cap_options`. */
const OPTIONS = { size: 12, outgoingMtu: 0, mode: 6, maxTransmissions: 8 } as const;
const ENHANCED_RETRANSMISSION = 3;
const BACKLOG = 8;
const PEEK_WITHOUT_WAITING = 0x42;
/** On a Bluetooth socket it gives the room that is left, and not the bytes that wait. */
const TIOCOUTQ = 0x5411;

type SystemCall = (...args: (number | Buffer | Uint32Array)[]) => number;

const libc = koffi.load('libc.so.6');
const declare = (prototype: string): SystemCall => libc.func(prototype) as SystemCall;
const socket = declare('int socket(int, int, int)');
const bind = declare('int bind(int, void *, unsigned int)');
const connect = declare('int connect(int, void *, unsigned int)');
const listen = declare('int listen(int, int)');
const accept4 = declare('int accept4(int, void *, void *, int)');
const recv = declare('intptr_t recv(int, void *, size_t, int)');
const ioctl = declare('int ioctl(int, unsigned long, void *)');
const getsockname = declare('int getsockname(int, void *, void *)');
const getsockopt = declare('int getsockopt(int, int, int, void *, void *)');
const setsockopt = declare('int setsockopt(int, int, int, void *, unsigned int)');

/** Starts to connect. The socket becomes writable when the attempt has ended. */
export function dial(adapter: Address, device: Address, endpoint: Endpoint): number {
  return open(adapter, endpoint, 0, (fd) => {
    const to = socketAddress(endpoint.protocol, device, endpoint.channel);
    const { EINPROGRESS, EAGAIN } = constants.errno;
    if (connect(fd, to, to.length) < 0 && ![EINPROGRESS, EAGAIN].includes(koffi.errno())) {
      throw lastSystemError('connect');
    }
  });
}

export function openListener(
  adapter: Address,
  endpoint: Endpoint,
): { fd: number; channel: number } {
  const { size, channelAt, channelSize } = KINDS[endpoint.protocol];
  const name = Buffer.alloc(size);
  const fd = open(adapter, endpoint, endpoint.channel, (fd) => {
    checked('listen', listen(fd, BACKLOG));
    checked('getsockname', getsockname(fd, name, Uint32Array.of(size)));
  });
  return { fd, channel: name.readUIntLE(channelAt, channelSize) };
}

/** Undefined when nobody is waiting. */
export function accept(
  listener: number,
  protocol: Protocol,
): { fd: number; address: Address } | undefined {
  const { size, addressAt } = KINDS[protocol];
  const name = Buffer.alloc(size);
  const fd = accept4(listener, name, Uint32Array.of(size), NONBLOCK_AND_CLOEXEC);
  if (fd < 0 && koffi.errno() === constants.errno.EAGAIN) return undefined;
  checked('accept', fd);
  return { fd, address: toHex(name.subarray(addressAt, addressAt + 6).reverse(), ':') };
}

/** The errno that ended an attempt to connect, or 0. */
export function pendingError(fd: number): number {
  return option(fd, SO_ERROR, 4)?.readInt32LE() ?? 0;
}

export function outgoingMtu(fd: number, protocol: Protocol): number {
  if (protocol === 'spp') return Infinity;
  return option(fd, L2CAP_OPTIONS, OPTIONS.size)?.readUInt16LE(OPTIONS.outgoingMtu) ?? 0;
}

export function hasUnread(fd: number): boolean {
  return recv(fd, Buffer.alloc(1), 1, PEEK_WITHOUT_WAITING) > 0;
}

export function hasUnsent(fd: number): boolean {
  const room = Buffer.alloc(4);
  const size = option(fd, SO_SNDBUF, 4)?.readInt32LE() ?? 0;
  return ioctl(fd, TIOCOUTQ, room) === 0 && room.readInt32LE() < size;
}

export function isL2capConnected(fd: number): boolean {
  return option(fd, L2CAP_CONNINFO, 8) !== undefined;
}

function open(
  adapter: Address,
  endpoint: Endpoint,
  localChannel: number,
  finish: (fd: number) => void,
): number {
  const { type, protocol } = KINDS[endpoint.protocol];
  const fd = checked('socket', socket(AF_BLUETOOTH, type | NONBLOCK_AND_CLOEXEC, protocol));
  try {
    const from = socketAddress(endpoint.protocol, adapter, localChannel);
    checked('bind', bind(fd, from, from.length));
    const security = Buffer.of(endpoint.secure ? SECURITY_MEDIUM : SECURITY_LOW, 0);
    checked('setsockopt', setsockopt(fd, ...BT_SECURITY, security, security.length));
    if (endpoint.protocol === 'l2cap' && endpoint.channel >= FIRST_DYNAMIC_PSM)
      preferFlowControl(fd);
    finish(fd);
    return fd;
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

/**
 * In L2CAP's basic mode, Linux drops the packets that a slow reader has no room for. It falls back
 * to that mode by itself where either side lacks the other.
 */
function preferFlowControl(fd: number): void {
  const options = option(fd, L2CAP_OPTIONS, OPTIONS.size);
  if (!options) return;
  options[OPTIONS.mode] = ENHANCED_RETRANSMISSION;
  // The link's own supervision says when a device has gone.
  options[OPTIONS.maxTransmissions] = 0xff;
  setsockopt(fd, ...L2CAP_OPTIONS, options, options.length);
}

function option(
  fd: number,
  [level, name]: readonly [number, number],
  size: number,
): Buffer | undefined {
  const value = Buffer.alloc(size);
  return getsockopt(fd, level, name, value, Uint32Array.of(size)) < 0 ? undefined : value;
}

function socketAddress(protocol: Protocol, address: Address, channel: number): Buffer {
  const { size, addressAt, channelAt, channelSize } = KINDS[protocol];
  const bytes = Buffer.alloc(size);
  bytes.writeUInt16LE(AF_BLUETOOTH);
  bytes.set(fromHex(address).reverse(), addressAt);
  bytes.writeUIntLE(channel, channelAt, channelSize);
  return bytes;
}

function checked(call: string, result: number): number {
  if (result < 0) throw lastSystemError(call);
  return result;
}
