// The system calls that Node.js lacks: it cannot pass descriptors, or open packet sockets.
import { closeSync } from 'node:fs';
import { constants } from 'node:os';
import { getSystemErrorName } from 'node:util';

import koffi from 'koffi';

import { MessageLayout, type Region } from './message-layout.js';

const AF_UNIX = 1;
const SOCK_STREAM = 1;
const SOCK_NONBLOCK = 0x800;
const SOCK_CLOEXEC = 0x80000;
const MSG_DONTWAIT = 0x40;
const MSG_NOSIGNAL = 0x4000;
const MSG_CMSG_CLOEXEC = 0x40000000;
const SHUT_WR = 1;
/** The most that the kernel passes with one message, so that none is ever cut off. */
const MAX_DESCRIPTORS = 253;
/** An L2CAP packet can be this long. */
const MAX_PACKET_BYTES = 65_536;

type SystemCall = (...args: (number | Buffer)[]) => number;

const libc = koffi.load('libc.so.6');
const declare = (prototype: string): SystemCall => libc.func(prototype) as SystemCall;
const socket = declare('int socket(int, int, int)');
const connect = declare('int connect(int, void *, unsigned int)');
const shutdown = declare('int shutdown(int, int)');
const recvmsg = declare('intptr_t recvmsg(int, void *, int)');
const sendmsg = declare('intptr_t sendmsg(int, void *, int)');

const layout = new MessageLayout(koffi.sizeof('void *') === 4 ? 4 : 8);
const receivedData = Buffer.allocUnsafeSlow(MAX_PACKET_BYTES);
const receivedControl = Buffer.allocUnsafeSlow(layout.controlSpace(MAX_DESCRIPTORS));
/** Headers hold bare addresses, so what they point at lives here, out of the collector's reach. */
const sentControl = Buffer.allocUnsafeSlow(receivedControl.length);
const vector = layout.vector(regionOf(receivedData));

/** The error of the call that has just failed, with a `code` as Node's own have. */
export function lastSystemError(call: string): Error {
  const code = getSystemErrorName(-koffi.errno());
  return Object.assign(new Error(`${call} ${code}`), { code });
}

/** A path that starts with NUL is an abstract address. */
export function connectUnixSocket(path: string): number {
  const fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (fd < 0) throw lastSystemError('socket');
  const address = Buffer.concat([Buffer.of(AF_UNIX, 0), Buffer.from(path)]);
  if (connect(fd, address, address.length) === 0) return fd;
  const error = lastSystemError('connect');
  closeSync(fd);
  throw error;
}

/** Undefined when nothing is waiting. Empty bytes are the end of the stream. */
export function receive(fd: number): { bytes: Buffer; descriptors: number[] } | undefined {
  const header = headerFor(receivedData, regionOf(receivedControl));
  const length = transferred('recvmsg', recvmsg(fd, header, MSG_DONTWAIT | MSG_CMSG_CLOEXEC));
  if (length === undefined) return undefined;
  const control = receivedControl.subarray(0, layout.controlLength(header));
  return {
    bytes: Buffer.from(receivedData.subarray(0, length)),
    descriptors: layout.decodeDescriptors(control),
  };
}

/** How many bytes went, or undefined when the socket is full. The descriptors stay open here. */
export function send(fd: number, bytes: Buffer, descriptors: number[]): number | undefined {
  const length = descriptors.length && layout.encodeDescriptors(descriptors).copy(sentControl);
  const header = headerFor(bytes, { ...regionOf(sentControl), length });
  return transferred('sendmsg', sendmsg(fd, header, MSG_DONTWAIT | MSG_NOSIGNAL));
}

export function endSending(fd: number): void {
  shutdown(fd, SHUT_WR);
}

function headerFor(data: Buffer, control: Region): Buffer {
  layout.vector(regionOf(data)).copy(vector);
  return layout.header(koffi.address(vector), control);
}

function regionOf(bytes: Buffer): Region {
  return { address: koffi.address(bytes), length: bytes.length };
}

function transferred(call: string, result: number): number | undefined {
  if (result >= 0) return result;
  if (koffi.errno() === constants.errno.EAGAIN) return undefined;
  throw lastSystemError(call);
}
