import { Subject } from 'rxjs';

import type { BluetoothStack } from '../../../actors/bluetooth/pipeline/stack.js';
import type { Connection } from '../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure, done, failed } from '../../../machines/bluetooth/outcome.js';
import { dispatchCall, type StackCall } from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { adapterCalls } from './adapter-calls.js';
import { Links, SIMULATED_PROFILES } from './links.js';
import { Media } from './media.js';
import { LATER, type Radio } from './radio.js';
import { soundFromPhone, soundToHeadphones } from './sound.js';

/** The car's side of the simulated air. */
export interface SimulatedStack extends BluetoothStack {
  /** The sound that reaches headphones. */
  readonly played: Subject<{ address: Address; samples: Uint8Array }>;
  /** Stops or starts the stack, as when bluetoothd does. */
  setRunning(running: boolean): void;
}

/** The car's Bluetooth stack, with every call that the machines know, on the world's simulated air. */
export function simulatedStack(radio: Radio): SimulatedStack {
  const media = new Media(radio);
  const links = new Links(radio, (address, profile) => media.admit(address, profile));
  const handlers = { ...adapterCalls(radio, links), ...media.calls };
  const played: SimulatedStack['played'] = new Subject();

  function answer(call: StackCall): void {
    try {
      if (!radio.present && call.type !== 'gap.report') {
        throw new BluetoothFailure('invalid-state', 'The stack is not running');
      }
      if (dispatchCall(handlers, call) !== LATER) radio.emit(done(call));
    } catch (error) {
      if (!(error instanceof BluetoothFailure)) throw error;
      radio.emit(failed(call, error.error, error.message));
    }
  }

  const ours = (act: (connection: Connection) => void) => (connection: Connection) => {
    if (SIMULATED_PROFILES.includes(connection.profile)) act(connection);
  };

  return {
    events: radio.events,
    commands: {
      'stack.call': ({ call }) => answer(call),
      'stack.connect': ours((connection) => links.connect(connection)),
      'stack.disconnect': ours((connection) => links.disconnect(connection)),
      'stack.check': ours((connection) => {
        links.check(connection);
        media.repeat(connection.address, connection.profile);
      }),
    },
    close: () => radio.events.complete(),
    audioInput: (address) => new Promise((resolve) => resolve(soundFromPhone(radio, address))),
    audioOutput: (address) =>
      soundToHeadphones(radio, address, (samples) => played.next({ address, samples })),
    played,
    setRunning(running) {
      for (const address of [...radio.links.keys()]) {
        radio.send({ type: 'piconet.close', address, profile: 'link' });
        links.drop(address, 'lost');
      }
      radio.present = running;
      radio.reportDevices();
      radio.change({ powered: false, connectable: false, discoverable: 'no' });
    },
  };
}
