import type { Port } from '../kernel/port.js';
import type {
  SetCapabilities,
  SetDelay,
  SourceCommand,
  SpeakerCommand,
  SpeakerReport,
  StreamReported,
} from './a2dp/events.js';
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
export type CallHandlers<Call extends StackCall = StackCall> = {
  readonly [Type in Call['type']]: (call: Call & { type: Type }) => unknown;
};

/** The calls that are about the adapter and its devices, and those about sound. */
export type AdapterCall = GapCall | GapStackCall;
export type MediaCall = Exclude<StackCall, AdapterCall>;

export function dispatchCall(handlers: CallHandlers, call: StackCall): unknown {
  return (handlers[call.type] as (call: StackCall) => unknown)(call);
}

export type StackEvent =
  GapPortEvent | ConnectionPortEvent | StreamReported | AvrcpPortEvent | Outcome;

export type StackCommand = CallStack | ConnectionPortCommand;

/** A Bluetooth stack: BlueZ with BlueALSA, or the simulated one. */
export type StackPort = Port<StackEvent, StackCommand>;

/** The way from a phone's stream to the car's sound card. */
export type SpeakerPort = Port<SpeakerReport, SpeakerCommand>;
