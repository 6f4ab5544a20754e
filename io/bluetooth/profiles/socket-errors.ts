import { getSystemErrorName } from 'node:util';

import { type BluetoothError, BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Endpoint } from '../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { HID_PSM } from '../../../protocols/bluetooth/profiles/hid-messages.js';

type Meaning = [BluetoothError, string];

const NO_SOCKETS: Meaning = ['unsupported', 'this system has no such Bluetooth sockets'];
const GENERAL: Record<string, Meaning> = { EAFNOSUPPORT: NO_SOCKETS, EPROTONOSUPPORT: NO_SOCKETS };

const CONNECTING: Record<string, Meaning> = {
  ...GENERAL,
  EHOSTDOWN: ['unreachable', 'it does not answer; check that it is on and in range'],
  EHOSTUNREACH: ['invalid-state', 'the adapter is off'],
  ECONNREFUSED: ['rejected', 'it refuses, or nothing listens there'],
  ECONNRESET: ['rejected', 'it ended the attempt'],
  EACCES: ['authentication-failed', 'it does not accept the pairing; pair it again'],
  EBADE: ['authentication-failed', 'it has forgotten the pairing; pair it again'],
  ETIMEDOUT: ['timeout', 'it stopped answering'],
  EBUSY: ['busy', 'that channel is open already, or still closing'],
};

const LISTENING: Record<string, Meaning> = { ...GENERAL, EADDRINUSE: ['busy', 'it is in use'] };

const LISTENING_FOR_HID: Record<string, Meaning> = {
  ...GENERAL,
  EADDRINUSE: [
    'unsupported',
    'bluetoothd or another program holds it; start bluetoothd with "-P input"',
  ],
  EACCES: [
    'unsupported',
    'HID needs the capability CAP_NET_BIND_SERVICE, and bluetoothd started with "-P input"',
  ],
};

/** libuv has no name for this errno, which is how Linux reports a missing link key. */
const EBADE = 52;

/** Undefined for 0, which is no error. */
export function codeOfErrno(errno: number): string | undefined {
  if (errno === 0) return undefined;
  return errno === EBADE ? 'EBADE' : getSystemErrorName(-errno);
}

export function connectFailure(
  address: Address,
  endpoint: Endpoint,
  code: string,
): BluetoothFailure {
  const [error, cause] = CONNECTING[code] ?? ['failed', code];
  return new BluetoothFailure(
    error,
    `Cannot connect to ${nameOf(endpoint)} of ${address}: ${cause}`,
  );
}

export function listenFailure(endpoint: Endpoint, code: string): BluetoothFailure {
  const isHid =
    endpoint.protocol === 'l2cap' && Object.values<number>(HID_PSM).includes(endpoint.channel);
  const [error, cause] = (isHid ? LISTENING_FOR_HID : LISTENING)[code] ?? ['failed', code];
  return new BluetoothFailure(error, `Cannot listen on ${nameOf(endpoint)}: ${cause}`);
}

function nameOf({ protocol, channel }: Endpoint): string {
  return protocol === 'spp' ? `RFCOMM channel ${channel}` : `PSM 0x${channel.toString(16)}`;
}
