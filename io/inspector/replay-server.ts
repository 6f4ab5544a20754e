import * as z from 'zod/mini';

import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import type { Scrubber } from '../../actors/recording/pipeline/scrubber.js';
import { type Endpoint, json } from './api.js';
import { type Inspector, type InspectorOptions, startInspector } from './server.js';

const REPLAY_LOCK = {
  reason: 'This is a replay, and the past takes no events',
  admitsOwnerEvents: false,
};

const seekSchema = z.union([
  z.strictObject({ time: z.number(), again: z.optional(z.boolean()) }),
  z.strictObject({ change: z.enum(['previous', 'next']), actor: z.optional(z.string()) }),
]);

/** The inspector on a recording, with the route that moves through it. */
export function startReplayInspector(
  scrubber: Scrubber,
  options: Omit<InspectorOptions, 'systems' | 'locks'>,
): Promise<Inspector> {
  const fixed = { systems: { bridge: scrubber.bridge }, locks: { bridge: REPLAY_LOCK } };
  return startInspector({ ...options, ...fixed }, ({ inspected, feed }) => {
    const replay: Endpoint = {
      path: '/api/replay',
      get: () => json(scrubber.where),
      async post(_name, readBody) {
        const { data: seek } = seekSchema.safeParse(await readBody());
        if (!seek)
          throw new Refusal(400, 'Send {"time":MS}, {"change":"next"} or {"change":"previous"}');
        scrubber.seek(seek, (bridge) => inspected.replace({ bridge }));
        feed.flushWhole();
        return json(scrubber.where);
      },
    };
    return { endpoints: [replay], session: () => ({ replay: scrubber.where }) };
  });
}
