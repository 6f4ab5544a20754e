import { describeChart } from '../../actors/inspector/pipeline/describe-chart.js';
import { type EventGate, Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import {
  type InspectedActor,
  type InspectedSystems,
  viewOf,
} from '../../actors/inspector/pipeline/inspected-systems.js';
import type { ActorChart } from '../../protocols/inspector/feed.js';
import { toDisplayJson } from '../../protocols/inspector/tagged-json.js';
import type { Reply } from './route.js';

/** A path, with at most one `:name` in it, and what each method does there. */
export interface Endpoint {
  path: string;
  get?: (name: string, query: URLSearchParams) => Reply | Promise<Reply>;
  post?: (name: string, readBody: () => Promise<unknown>) => Reply | Promise<Reply>;
}

export function json(value: unknown, status = 200): Reply {
  return { status, type: 'application/json', body: `${JSON.stringify(toDisplayJson(value))}\n` };
}

export function actorEndpoints(inspected: InspectedSystems, gate: EventGate): Endpoint[] {
  const find = (id: string): InspectedActor => {
    const actor = inspected.find(id);
    if (actor) return actor;
    throw new Refusal(404, `There is no actor named "${id}"; GET /api/actors lists them`);
  };

  return [
    { path: '/api/actors', get: () => json(inspected.actors().map(viewOf)) },
    { path: '/api/actors/:name', get: (id) => json(viewOf(find(id))) },
    {
      path: '/api/actors/:name/chart',
      get(id) {
        const actor = find(id);
        return json({
          chart: describeChart(actor.info.logic),
          events: gate.sendable(actor),
          restriction: gate.lockOn(actor)?.reason ?? null,
        } satisfies ActorChart);
      },
    },
    {
      path: '/api/actors/:name/events',
      async post(id, readBody) {
        find(id);
        const body = await readBody();
        // Looked up again: it may have been restarted while the body arrived.
        const actor = find(id);
        gate.sendTo(actor, body);
        return json(viewOf(actor));
      },
    },
    {
      path: '/api/systems/:name/events',
      async post(name, readBody) {
        const body = await readBody();
        const home = inspected.systems.find((system) => system.name === name);
        if (!home) {
          const names = inspected.systems.map((system) => system.name).join(', ');
          throw new Refusal(404, `There is no system named "${name}"; choose from ${names}`);
        }
        const actors = inspected.actors().filter((actor) => actor.home === home);
        gate.sendToAll(home, actors, body);
        return json({});
      },
    },
  ];
}
