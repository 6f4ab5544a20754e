// Sample events for the Bluetooth models.
import { connectionOf, PROFILES } from '../../../machines/bluetooth/connection/events.js';
import { IDLE_PLAYER } from '../../../protocols/bluetooth/avrcp.js';

export const A = '02:00:00:00:00:0A';
export const B = '02:00:00:00:00:0B';

export const adapter = (profiles = PROFILES) => ({
  type: 'bluetooth.adapter',
  adapter: {},
  profiles,
});
export const noAdapter = { type: 'bluetooth.adapter', profiles: PROFILES };

export const devices = (kind, ...addresses) => ({
  type: 'bluetooth.devices',
  devices: addresses.map((address) => ({ address, name: address, kind, paired: true })),
});

export const up = (profile, address = A, state = 'connected') => ({
  type: 'connection.changed',
  ...connectionOf(profile, address),
  state,
});

export const closed = (profile, address = A, reason = 'lost') => ({
  type: 'connection.closed',
  ...connectionOf(profile, address),
  reason,
});

export const failure = (call) => ({ type: 'bluetooth.failed', call, error: 'failed', detail: '' });
export const phone = (address) => ({ type: 'bluetooth.phone', phone: address && { address } });
export const player = (status) => ({ ...IDLE_PLAYER, status });

/** The calls that a step made to the stack. */
export const callsOf = ({ sent }) => sent('stack.call').map(({ call }) => call);
