import type { Address } from '../../protocols/bluetooth/address.js';
import type { Port } from '../kernel/port.js';
import type { SetCapabilities, SetDelay, SourceCommand, StreamReported } from './a2dp/events.js';
import type { AvrcpPortEvent, ControllerCall, TargetStackCall } from './avrcp/events.js';
import type { ConnectionPortCommand, ConnectionPortEvent } from './connection/events.js';
import type { GapCall, GapPortEvent, GapStackCall } from './gap/events.js';
import type { Outcome } from './outcome.js';

export type StackCall =
  | GapCall
  | GapStackCall
  | SetCapabilities
  | SetDelay
  | SourceCommand
  | ControllerCall
  | TargetStackCall;

/** A call that a machine has checked and let through. The port ends it with an `Outcome`. */
export interface CallStack {
  type: 'stack.call';
  call: StackCall;
}

export function callStack(call: StackCall): CallStack {
  return { type: 'stack.call', call };
}

/** One handler for each call. It throws a `BluetoothFailure` to fail the call. */
export type CallHandlers<Result, Call extends StackCall = StackCall> = {
  readonly [Type in Call['type']]: (call: Call & { type: Type }) => Result;
};

export type StackEvent =
  GapPortEvent | ConnectionPortEvent | StreamReported | AvrcpPortEvent | Outcome;

export type StackCommand = CallStack | ConnectionPortCommand;

/** Sound is bulk data, so it passes through streams and never over the bus. */
export interface AudioStreams<Input, Output> {
  /** What a phone plays, as 16-bit samples at its codec's rate. */
  audioInput(address: Address): Promise<Input>;
  /** Takes sound for headphones, between `a2dpSource.start` and `a2dpSource.suspend`. */
  audioOutput(address: Address): Output;
}

/** A Bluetooth stack: BlueZ with BlueALSA, or the simulated one. */
export type StackPort = Port<StackEvent, StackCommand>;
