import type { Bridge } from '../../bridge.js';

/** What keeps the bridge from doing its job now. A sleeping bus or an absent phone is no problem. */
export function healthProblems(bridge: Bridge): string[] {
  const down = bridge.actors().filter(({ ref }) => !ref);
  const busState = bridge.latest('ibus.state')?.state ?? 'unplugged';
  const silence = bridge.latest('speaker.silence')?.cause;
  return [
    ...(busState === 'unplugged' ? ['the I-Bus adapter is not open'] : []),
    ...(silence === undefined ? [] : [`the music cannot be heard: ${silence}`]),
    ...down.map(({ id, lastError }) => `${id} is waiting to be restarted: ${lastError ?? ''}`),
  ];
}
