import type {
  Channel,
  Listener,
  Sockets,
} from '../../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../../protocols/bluetooth/address.js';
import { HID_PSM, type HidChannel } from '../../../../protocols/bluetooth/profiles/hid-messages.js';
import type { Clock, TimerHandle } from '../../../kernel/clock.js';
import { along } from './servers.js';

export type HidChannels = Record<HidChannel, Channel>;

/** How long a control channel may stay without its interrupt channel. */
export const SECOND_CHANNEL_MS = 20_000;

const endpointOf = (name: HidChannel) =>
  ({ protocol: 'l2cap', channel: HID_PSM[name], secure: true }) as const;

export async function dialHid(
  sockets: Sockets,
  address: Address,
  signal: AbortSignal,
): Promise<HidChannels> {
  const control = await sockets.connect(address, endpointOf('control'), signal);
  try {
    return { control, interrupt: await sockets.connect(address, endpointOf('interrupt'), signal) };
  } catch (error) {
    await control.close();
    throw error;
  }
}

/** Listens on both PSMs, and hands over a device's channels once it has opened both. */
export async function listenForHid(
  sockets: Sockets,
  clock: Clock,
  accept: (channels: HidChannels) => void,
): Promise<Listener> {
  const halves = new Map<Address, Partial<HidChannels> & { timer: TimerHandle }>();
  const take = (address: Address): Partial<HidChannels> => {
    const half = halves.get(address);
    halves.delete(address);
    clock.clearTimeout(half?.timer);
    return half ?? {};
  };
  const drop = async (address: Address): Promise<void> => {
    const { control, interrupt } = take(address);
    await (control ?? interrupt)?.close();
  };
  // Control is opened first, but a busy process may be told of the two in either order.
  const listen = (name: HidChannel): Promise<Listener> =>
    sockets.listen(endpointOf(name), (channel) => {
      const { address } = channel;
      const earlier = take(address);
      void earlier[name]?.close();
      earlier[name] = channel;
      const { control, interrupt } = earlier;
      if (control && interrupt) return accept({ control, interrupt });
      const timer = clock.setTimeout(() => void drop(address), SECOND_CHANNEL_MS);
      halves.set(address, { control, interrupt, timer });
    });

  const both = await along(await listen('control'), () => listen('interrupt'));
  return {
    channel: both.channel,
    async close() {
      await Promise.all([both.close(), ...[...halves.keys()].map(drop)]);
    },
  };
}
