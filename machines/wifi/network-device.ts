import { assertEvent, emit, setup, stateIn } from 'xstate';

const ADAPTER_WAIT_MS = 1_000;
export const WATCHDOG_MS = 5_000;
/** A longer multicast list does not fit the adapter, which then takes all multicasts. */
export const MAX_MULTICAST_ADDRESSES = 16;

export type DeviceEvent =
  | { type: 'device.open' }
  | { type: 'device.close' }
  | { type: 'device.detach' }
  | { type: 'device.attach' }
  | { type: 'device.block' }
  | { type: 'device.unblock' }
  | { type: 'adapter.ready' }
  | { type: 'adapter.failed' }
  | { type: 'carrier.found' }
  | { type: 'carrier.lost' }
  | { type: 'queue.filled' }
  | { type: 'queue.drained' }
  | { type: 'filter.set'; promiscuous: boolean; allMulticast: boolean; listLength: number };

export type DeviceOutput =
  | { type: 'adapter.enable' }
  | { type: 'adapter.reset' }
  | { type: 'adapter.disable' }
  | { type: 'queue.timedOut' }
  | { type: 'queue.woken' };

/** A wireless network interface, as its driver presents it to the network stack. */
export const networkDeviceMachine = setup({
  types: { events: {} as DeviceEvent, emitted: {} as DeviceOutput },
  actions: {
    enable: emit({ type: 'adapter.enable' }),
    reset: emit({ type: 'adapter.reset' }),
    disable: emit({ type: 'adapter.disable' }),
    reportTimeout: emit({ type: 'queue.timedOut' }),
    wakeSenders: emit({ type: 'queue.woken' }),
  },
  guards: {
    isBlocked: stateIn({ up: { access: 'blocked' } }),
    wantsEverything: ({ event }) => {
      assertEvent(event, 'filter.set');
      return event.promiscuous;
    },
    wantsAllMulticast: ({ event }) => {
      assertEvent(event, 'filter.set');
      return event.allMulticast || event.listLength > MAX_MULTICAST_ADDRESSES;
    },
  },
  delays: { adapterWait: ADAPTER_WAIT_MS, watchdog: WATCHDOG_MS },
}).createMachine({
  id: 'networkDevice',
  initial: 'down',
  states: {
    down: { on: { 'device.open': 'opening', 'device.detach': 'detached' } },
    opening: {
      initial: 'enabling',
      on: {
        'adapter.ready': 'up',
        'device.close': { target: 'down', actions: 'disable' },
        'device.detach': 'detached',
      },
      states: {
        enabling: {
          entry: 'enable',
          on: { 'adapter.failed': 'resetting' },
          after: { adapterWait: 'resetting' },
        },
        resetting: {
          entry: 'reset',
          on: { 'adapter.failed': '#detached' },
          after: { adapterWait: '#detached' },
        },
      },
    },
    up: {
      type: 'parallel',
      exit: 'disable',
      on: { 'device.close': 'down', 'device.detach': 'detached' },
      states: {
        carrier: {
          initial: 'on',
          states: {
            on: { on: { 'carrier.lost': 'off' } },
            off: { on: { 'carrier.found': 'on' } },
          },
        },
        access: {
          initial: 'free',
          states: {
            free: { on: { 'device.block': 'blocked' } },
            blocked: {
              description: 'A utility has the adapter to itself: no traffic, and no new filter.',
              on: { 'device.unblock': 'free' },
            },
          },
        },
        queue: {
          initial: 'running',
          states: {
            running: { on: { 'queue.filled': 'stopped' } },
            stopped: {
              on: { 'queue.drained': { target: 'running', actions: 'wakeSenders' } },
              after: { watchdog: { target: 'stopped', reenter: true, actions: 'reportTimeout' } },
            },
          },
        },
        filter: {
          initial: 'list',
          on: {
            'filter.set': [
              { guard: 'isBlocked' },
              { guard: 'wantsEverything', target: '.promiscuous' },
              { guard: 'wantsAllMulticast', target: '.allMulticast' },
              { target: '.list' },
            ],
          },
          states: { list: {}, allMulticast: {}, promiscuous: {} },
        },
      },
    },
    detached: {
      id: 'detached',
      description: 'The adapter is gone, or a reset did not mend it.',
      on: { 'device.attach': 'down' },
    },
  },
});
