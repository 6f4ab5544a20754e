import { Subject } from 'rxjs';

import type { BluetoothStack } from '../../../actors/bluetooth/pipeline/stack.js';
import { settlesWithin } from '../../../actors/kernel/clock.js';
import { type Connection, connectionId } from '../../../machines/bluetooth/connection/events.js';
import { done, failed } from '../../../machines/bluetooth/outcome.js';
import {
  dispatchCall,
  type StackCall,
  type StackEvent,
} from '../../../machines/bluetooth/stack-port.js';
import type { Notice } from '../../../machines/kernel/events.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import { adapterCalls } from './adapter-calls.js';
import { Agent } from './agent.js';
import { type BluezConnection, Connector } from './connector.js';
import { asFailure } from './errors.js';
import { mediaCalls } from './media-calls.js';
import { PcmStreams } from './pcm-streams.js';
import { isBluezProfile, RemoteDevice } from './remote-device.js';
import { Reporter } from './reporter.js';
import type { BluezSystem } from './system.js';

const HIDING_LIMIT_MS = 1_000;

/** The Bluetooth port on BlueZ and BlueALSA. Closing it leaves the system open for others. */
export function bluezStack(system: BluezSystem): BluetoothStack {
  const events = new Subject<StackEvent | Notice>();
  const emit = (event: StackEvent | Notice): void => events.next(event);
  const reporter = new Reporter(system, emit);
  const connector = new Connector(system, reporter, emit);
  const agent = new Agent(system, emit);
  const pcm = new PcmStreams(system);
  const handlers = {
    ...adapterCalls(system, agent, emit),
    ...mediaCalls(system, pcm, emit),
    'gap.report': () => {
      reporter.repeat();
      refreshSoon();
    },
  };
  /** The run of bluetoothd that has our agent, or has refused it. */
  let registration: { owner: string; pending: boolean; problem?: string } | undefined;
  let isRefreshDue = false;

  async function registerAgent(owner: string): Promise<void> {
    const attempt: NonNullable<typeof registration> = (registration = { owner, pending: true });
    await agent.register().catch((error: unknown) => {
      attempt.problem = `bluetoothd refuses the pairing agent (${messageOf(error)}); join the group bluetooth`;
    });
    attempt.pending = false;
    refreshSoon();
  }

  function refresh(): void {
    isRefreshDue = false;
    const { owner } = system.bluez;
    if (!owner) registration = undefined;
    else if (owner !== registration?.owner) void registerAgent(owner);
    if (!system.settled || registration?.pending) return;
    reporter.report(system.problem ?? registration?.problem);
    agent.review();
  }

  /** Signals come in bursts, and one look after the burst is enough. */
  function refreshSoon(): void {
    if (!isRefreshDue) queueMicrotask(refresh);
    isRefreshDue = true;
  }

  async function answer(call: StackCall): Promise<void> {
    try {
      await dispatchCall(handlers, call);
      emit(done(call));
    } catch (thrown) {
      const { error, message } = asFailure(thrown);
      emit(failed(call, error, message));
    }
  }

  function check(connection: BluezConnection): boolean {
    reporter.repeat(connection);
    refreshSoon();
    return connector.isUp(connection);
  }

  const ours =
    (act: (connection: BluezConnection) => unknown) =>
    ({ id, profile, address }: Connection): void => {
      if (isBluezProfile(profile)) act({ id, profile, address });
    };

  const following = system.changes.subscribe(refreshSoon);
  following.add(
    system.bluez.signals.subscribe(({ path, member, body = [] }) => {
      // BlueZ 5.83 and later say why a link has ended.
      if (member !== 'Disconnected' || body[0] !== 'org.bluez.Reason.Remote') return;
      const device = RemoteDevice.all(system).find(({ object }) => object.path === path);
      if (device?.isUp('link'))
        reporter.reasons.set(connectionId('link', device.address), 'remote');
    }),
  );

  return {
    events,
    commands: {
      'stack.call': ({ call }) => void answer(call),
      'stack.connect': ours((connection) => check(connection) || connector.connect(connection)),
      'stack.disconnect': ours((connection) => connector.disconnect(connection)),
      'stack.check': ours((connection) => {
        if (!check(connection)) emit({ type: 'stack.down', id: connection.id, reason: 'lost' });
      }),
    },
    audioInput: (address) => pcm.input(address),
    audioOutput: (address) => pcm.output(address),
    async close() {
      following.unsubscribe();
      events.complete();
      connector.cancelAll();
      pcm.close();
      const hide = answer({ type: 'gap.setScanMode', connectable: true, discoverable: 'no' });
      await settlesWithin(system.clock, HIDING_LIMIT_MS, hide);
    },
  };
}
