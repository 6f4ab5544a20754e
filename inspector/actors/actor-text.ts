import { describeState } from '../../protocols/inspector/chart.js';
import type { ActorView } from '../../protocols/inspector/feed.js';

export const stateText = ({ state }: ActorView): string =>
  state === null ? 'crashed' : describeState(state);

/** Without its system, and with only the end of each device address. */
export function shortName({ id, system }: Pick<ActorView, 'id' | 'system'>): string {
  const local = id.startsWith(`${system}.`) ? id.slice(system.length + 1) : id;
  return local.replace(/:?\b(?:[\da-f]{2}:){4}([\da-f]{2}:[\da-f]{2})\b:?/gi, ' …$1 ').trim();
}
