import type { Address } from '../../protocols/bluetooth/address.js';
import { requestIdOf, type WithRequestId } from '../kernel/request-id.js';

/** Why a Bluetooth call failed. */
export type BluetoothError =
  /** There is no adapter, the profile is not enabled, or the call does not fit the present state. */
  | 'invalid-state'
  | 'invalid-argument'
  /** The same thing is already under way. */
  | 'busy'
  | 'already-connected'
  | 'not-connected'
  | 'not-found'
  /** The device did not answer its page. */
  | 'unreachable'
  | 'rejected'
  | 'authentication-failed'
  | 'cancelled'
  | 'timeout'
  | 'too-large'
  /** The other device lacks it. */
  | 'not-implemented'
  /** This port has no way to do it. */
  | 'unsupported'
  | 'failed';

/** A call was carried out. `call` is its event type. */
export interface Done extends WithRequestId {
  type: 'bluetooth.done';
  call: string;
  address?: Address;
}

/** A call was refused, or failed. `detail` is for people. */
export interface Failed extends WithRequestId {
  type: 'bluetooth.failed';
  call: string;
  address?: Address;
  error: BluetoothError;
  detail: string;
}

export type Outcome = Done | Failed;

interface Call extends WithRequestId {
  type: string;
  address?: Address;
}

export function done(call: Call): Done {
  const { type, address } = call;
  const subject = address === undefined ? {} : { address };
  return { type: 'bluetooth.done', call: type, ...subject, ...requestIdOf(call) };
}

export function failed(call: Call, error: BluetoothError, detail: string): Failed {
  return { ...done(call), type: 'bluetooth.failed', error, detail };
}

/** Thrown inside a port, to end a call with one of the errors above. */
export class BluetoothFailure extends Error {
  override name = 'BluetoothFailure';

  constructor(
    readonly error: BluetoothError,
    detail: string,
  ) {
    super(detail);
  }
}
