import * as z from 'zod/mini';

import type { Breakpoints } from '../../actors/inspector/pipeline/breakpoints.js';
import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import { type Endpoint, json } from './api.js';

const MAX_BREAKPOINTS = 16;

const listSchema = z.array(
  z.union([
    z.strictObject({ event: z.string() }),
    z.strictObject({ actor: z.string(), state: z.string() }),
  ]),
);

export function breakpointsEndpoint(breakpoints: Breakpoints, changed: () => void): Endpoint {
  return {
    path: '/api/breakpoints',
    get: () => json(breakpoints.list),
    async post(_name, readBody) {
      const { data: list } = listSchema.safeParse(await readBody());
      if (!list) {
        throw new Refusal(400, 'Send an array of {"event":TYPE} and {"actor":ID,"state":PATH}');
      }
      if (list.length > MAX_BREAKPOINTS) {
        throw new Refusal(400, `There can be ${MAX_BREAKPOINTS} breakpoints at most; remove one`);
      }
      breakpoints.set(list);
      changed();
      return json(breakpoints.list);
    },
  };
}
