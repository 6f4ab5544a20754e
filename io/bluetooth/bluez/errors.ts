import { type BluetoothError, BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import { errorNameOf } from '../dbus/bus-connection.js';

export const NO_BLUEALSA =
  'BlueALSA does not answer; install bluez-alsa-utils, start it, and join the group audio';

/** By the last part of the D-Bus error's name. */
const BY_NAME: Record<string, BluetoothError> = {
  AlreadyConnected: 'already-connected',
  AuthenticationCanceled: 'cancelled',
  AuthenticationFailed: 'authentication-failed',
  AuthenticationRejected: 'rejected',
  AuthenticationTimeout: 'timeout',
  Busy: 'busy',
  ConnectionAttemptFailed: 'unreachable',
  DoesNotExist: 'not-found',
  InProgress: 'busy',
  InvalidArgs: 'invalid-argument',
  InvalidArguments: 'invalid-argument',
  NoReply: 'timeout',
  NotAvailable: 'not-implemented',
  NotConnected: 'not-connected',
  NotReady: 'invalid-state',
  NotSupported: 'unsupported',
  PropertyReadOnly: 'unsupported',
  ServiceUnknown: 'invalid-state',
  UnknownMethod: 'unsupported',
  UnknownObject: 'not-found',
};

/** A failed connect is always `Failed`, with the cause in its text. */
const BY_MESSAGE: [RegExp, BluetoothError][] = [
  [/page-timeout|Host is down/, 'unreachable'],
  [/profile-unavailable/, 'not-implemented'],
  [/already-connected/, 'already-connected'],
  [/key-missing/, 'authentication-failed'],
  [/refused/, 'rejected'],
  [/busy/, 'busy'],
];

export function asFailure(thrown: unknown): BluetoothFailure {
  if (thrown instanceof BluetoothFailure) return thrown;
  const message = messageOf(thrown);
  const error =
    BY_NAME[errorNameOf(thrown)?.split('.').at(-1) ?? ''] ??
    BY_MESSAGE.find(([pattern]) => pattern.test(message))?.[1];
  return new BluetoothFailure(error ?? 'failed', message);
}

export function unsupported(reason: string): () => never {
  return () => {
    throw new BluetoothFailure('unsupported', reason);
  };
}
