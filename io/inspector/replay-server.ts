import * as z from 'zod/mini';

import { Breakpoints } from '../../actors/inspector/pipeline/breakpoints.js';
import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import type { Scrubber } from '../../actors/recording/pipeline/scrubber.js';
import type { Hit, Seek } from '../../protocols/inspector/feed.js';
import { type Endpoint, json } from './api.js';
import { breakpointsEndpoint } from './breakpoints-endpoint.js';
import { type Inspector, type InspectorOptions, startInspector } from './server.js';

const REPLAY_LOCK = {
  reason: 'This is a replay, and the past takes no events',
  admitsOwnerEvents: false,
};

const seekSchema = z.union([
  z.strictObject({ time: z.number(), again: z.optional(z.boolean()) }),
  z.strictObject({ change: z.enum(['previous', 'next']), actor: z.optional(z.string()) }),
  z.strictObject({ step: z.literal(true) }),
  z.strictObject({ play: z.number() }),
]);
const USAGE =
  'Send {"time":MS}, {"play":MS}, {"step":true}, {"change":"next"} or {"change":"previous"}';

/** The inspector on a recording, with the route that moves through it. */
export function startReplayInspector(
  scrubber: Scrubber,
  options: Omit<InspectorOptions, 'systems' | 'locks'>,
): Promise<Inspector> {
  const fixed = { systems: { bridge: scrubber.bridge }, locks: { bridge: REPLAY_LOCK } };
  return startInspector({ ...options, ...fixed }, ({ inspected, feed }) => {
    let hit: Hit | undefined;
    const breakpoints = new Breakpoints(inspected, (latest) => (hit ??= latest));
    const tell = (): void => feed.tell({ breakpoints: breakpoints.list, hit });
    const show = (bridge: Scrubber['bridge']): void => inspected.replace({ bridge });
    tell();

    /** Input by input while there is a breakpoint, since a jump would pass it unseen. */
    const play = (until: number): Hit | undefined => {
      const hasNext = ({ position, length } = scrubber.where): boolean =>
        position < length && scrubber.nextTime <= until;
      while (breakpoints.list.length > 0 && !hit && hasNext()) scrubber.seek({ step: true }, show);
      if (!hit) scrubber.seek({ time: until }, show);
      return scrubber.where.jumped ? undefined : hit;
    };
    const go = (seek: Seek): Hit | undefined => {
      hit = undefined;
      if ('play' in seek) return play(seek.play);
      scrubber.seek(seek, show);
      return undefined;
    };

    const replay: Endpoint = {
      path: '/api/replay',
      get: () => json(scrubber.where),
      async post(_name, readBody) {
        const { data: seek } = seekSchema.safeParse(await readBody());
        if (!seek) throw new Refusal(400, USAGE);
        hit = go(seek);
        tell();
        feed.flushWhole();
        return json({ ...scrubber.where, hit });
      },
    };
    return {
      endpoints: [replay, breakpointsEndpoint(breakpoints, tell)],
      session: () => ({ replay: scrubber.where }),
    };
  });
}
