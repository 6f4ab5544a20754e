import type { Bridge } from '../../bridge.js';

/** What keeps the bridge from doing its job now. A sleeping bus or an absent phone is no problem. */
export function healthProblems(bridge: Bridge): string[] {
  const down = bridge.actors().filter(({ ref }) => !ref);
  const busState = bridge.latest('ibus.state')?.state ?? 'unplugged';
  return [
    ...(busState === 'unplugged' ? ['the I-Bus adapter is not open'] : []),
    ...down.map(({ id, lastError }) => `${id} is waiting to be restarted: ${lastError ?? ''}`),
  ];
}
