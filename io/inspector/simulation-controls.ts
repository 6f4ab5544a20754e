import * as z from 'zod/mini';

import { Breakpoints } from '../../actors/inspector/pipeline/breakpoints.js';
import { Refusal } from '../../actors/inspector/pipeline/event-gate.js';
import type { NamedSystem } from '../../actors/inspector/pipeline/inspected-systems.js';
import type { Hit, SimulationState } from '../../protocols/inspector/feed.js';
import { type Endpoint, json } from './api.js';
import { breakpointsEndpoint } from './breakpoints-endpoint.js';
import type { Extension } from './server.js';

/** A step gives up after this many timers that led to no turn of the system asked for. */
const MAX_TIMERS_PER_STEP = 20_000;
const SPEED = { least: 0.01, most: 10 };

/** A simulation that waits for no real device. */
export interface Simulation {
  clock: {
    readonly isPaused: boolean;
    readonly speed: number;
    setPace(pace: { isPaused?: boolean; speed?: number }): void;
    /** Fires the next timer, and says whether there was one. */
    step(): boolean;
  };
  car: string;
  /** The title of each car, by its name. */
  cars: Record<string, string>;
  /** Starts the simulation afresh, once the request is answered. */
  changeCar(name: string): void;
  /** The source of a Jest test that does what has been done so far. */
  writeTest(): Promise<string>;
}

const changeSchema = z.strictObject({
  paused: z.optional(z.boolean()),
  speed: z.optional(z.number().check(z.gte(SPEED.least), z.lte(SPEED.most))),
  step: z.optional(z.union([z.literal(true), z.string()])),
  car: z.optional(z.string()),
});
const USAGE = `Send {"paused":BOOLEAN}, {"step":true}, {"step":SYSTEM}, {"speed":${SPEED.least} to ${SPEED.most}} or {"car":NAME}`;

/** The routes that pause, step and break a simulation, change its car, and save it as a test. */
export function simulationControls(simulation: Simulation): Extension {
  const { clock, car, cars } = simulation;
  const state = (): SimulationState => ({ paused: clock.isPaused, speed: clock.speed, car, cars });

  return ({ inspected, feed }) => {
    let hit: Hit | undefined;
    const tell = (): void => feed.tell({ simulation: state(), breakpoints: breakpoints.list, hit });
    const breakpoints = new Breakpoints(inspected, (latest) => {
      hit ??= latest;
      clock.setPace({ isPaused: true });
      tell();
    });
    tell();

    const stepTo = (systems: NamedSystem[]): void => {
      let turns = 0;
      const counting = systems.map(({ system }) => system.inputs.subscribe(() => turns++));
      try {
        for (let timers = 0; turns === 0 && !hit && timers < MAX_TIMERS_PER_STEP; timers++) {
          if (!clock.step()) break;
        }
      } finally {
        for (const subscription of counting) subscription.unsubscribe();
      }
    };

    const control: Endpoint = {
      path: '/api/simulation',
      get: () => json({ ...state(), time: inspected.now(), hit }),
      async post(_name, readBody) {
        const { data: change } = changeSchema.safeParse(await readBody());
        if (!change) throw new Refusal(400, USAGE);
        const { paused, speed, step } = change;
        const names = inspected.systems.map(({ name }) => name);
        if (typeof step === 'string') checkChoice('system', step, names);
        if (change.car !== undefined) {
          checkChoice('car', change.car, Object.keys(cars));
          simulation.changeCar(change.car);
        }
        if (paused === false || step) hit = undefined;
        clock.setPace({ isPaused: step ? true : paused, speed });
        if (step) stepTo(inspected.systems.filter(({ name }) => step === true || step === name));
        tell();
        return json({ ...state(), time: inspected.now(), hit });
      },
    };
    const test: Endpoint = {
      path: '/api/simulation/test',
      get: async () => ({
        type: 'text/javascript; charset=utf-8',
        body: await simulation.writeTest(),
        fileName: 'cockpit.test.js',
      }),
    };
    return { endpoints: [control, test, breakpointsEndpoint(breakpoints, tell)] };
  };
}

function checkChoice(what: string, name: string, names: string[]): void {
  if (names.includes(name)) return;
  throw new Refusal(400, `There is no ${what} named "${name}"; choose from ${names.join(', ')}`);
}
