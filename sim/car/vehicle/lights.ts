import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../../machines/ibus/events.js';
import { type Notice, notice } from '../../../machines/kernel/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { Side } from '../../../protocols/ibus/jobs/light-jobs.js';
import type { DiagnosticJob } from '../../../protocols/ibus/messages/diagnostics.js';
import type { Lamp } from '../../../protocols/ibus/messages/lights.js';
import type { LightModule } from './equipment.js';
import type { FailBulb, HeatOil, MoveStalk, SwitchHeadlamps, TurnDimmer } from './events.js';
import { identityReply, reply } from './replies.js';

const HALF_FLASH_MS = 400;
const TOUCH_MS = 200;
const JOB_LASTS_MS = 15_000;
const OIL_COUNT_AT = 19;
/** The oil sensor takes twice as long to heat itself in oil that is this much warmer. */
const OIL_DOUBLES_EVERY_C = 46.6;

export interface LightJob {
  indicator: Side | null;
  parking: boolean;
  dimmer: number;
}

export interface LightsContext {
  module: LightModule;
  stalk: Side | null;
  headlamps: boolean;
  dimmerWheel: number;
  failedBulb: Side | null;
  oilC: number | null;
  /** While there is one, it overrides the dimmer's wheel. */
  job: LightJob | null;
  flashing: Side | null;
  flashes: number;
  /** A wrong job has switched every lamp off. */
  dead: boolean;
}

type InputEvent =
  | MoveStalk
  | SwitchHeadlamps
  | TurnDimmer
  | FailBulb
  | HeatOil
  | Received<'lampsRequest' | 'diagnosticRequest'>;

export function lampsLit({ dead, headlamps, job, flashing }: LightsContext): Lamp[] {
  if (dead) return [];
  return [
    ...(headlamps || job?.parking ? (['parking'] as const) : []),
    ...(headlamps ? (['lowBeam'] as const) : []),
    ...(flashing ? [flashing] : []),
  ];
}

const sideWanted = ({ stalk, job }: LightsContext): Side | null => stalk ?? job?.indicator ?? null;

const hasFailed = ({ flashing, failedBulb }: LightsContext): boolean =>
  flashing !== null && flashing === failedBulb;

function report(context: LightsContext, flash: boolean): Send {
  return sendMessage({
    type: 'lamps',
    src: Address.LCM,
    dst: Address.GLO,
    on: lampsLit(context),
    faults: context.failedBulb ? [context.failedBulb] : [],
    flash,
    fastFlash: hasFailed(context),
  });
}

function inputsOf({ module, dimmerWheel, oilC }: LightsContext): number[] {
  const data = Array<number>(module.inputs.size).fill(0);
  if (module.oilCountAt90C && oilC !== null) {
    const count = Math.round(module.oilCountAt90C * 2 ** ((oilC - 90) / OIL_DOUBLES_EVERY_C));
    data.splice(OIL_COUNT_AT, 2, count & 0xff, count >> 8);
  }
  return data.with(module.inputs.dimmerAt, dimmerWheel);
}

function jobOf(event: InputEvent): DiagnosticJob | undefined {
  assertEvent(event, 'ibus.diagnosticRequest');
  return event.dst === Address.LCM ? event.job : undefined;
}

/** `null` for a block that was meant for another variant. */
function readJob({ job, outputs }: LightModule, event: InputEvent): LightJob | null {
  assertEvent(event, 'ibus.diagnosticRequest');
  if (!outputs || event.data.length !== job.size) return null;
  const [left, right, parking] = [outputs.left, outputs.right, outputs.parking].map(
    ([place, value]) => event.data[place] === value,
  );
  if (!left && !right && !parking) return null;
  return {
    indicator: left ? 'left' : right ? 'right' : null,
    parking: parking === true,
    dimmer: event.data[job.dimmerAt] ?? 0,
  };
}

/** The light module: switches, the flasher, and the workshop job that overrides them. */
export const simLightsMachine = setup({
  types: {
    input: {} as LightModule,
    context: {} as LightsContext,
    events: {} as InputEvent,
    emitted: {} as Send | Notice,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['sim.stalk', 'sim.headlamps', 'sim.dimmer', 'sim.failBulb', 'sim.oil']);
      if (event.type === 'sim.oil') return { oilC: event.celsius };
      if (event.type === 'sim.stalk') return { stalk: event.side };
      if (event.type === 'sim.headlamps') return { headlamps: event.on };
      if (event.type === 'sim.dimmer') return { dimmerWheel: event.level };
      return { failedBulb: event.side };
    }),
    springBack: assign({ stalk: null }),
    flash: assign(({ context }) => ({
      flashing: sideWanted(context),
      flashes: context.flashes + 1,
    })),
    stopFlashing: assign({ flashing: null }),
    report: emit(({ context }) => report(context, false)),
    reportFlash: emit(({ context }) => report(context, true)),
    identify: emit(({ context }) => identityReply(Address.LCM, context.module.diagnosticIndex)),
    sendInputs: emit(({ context }) => reply(Address.LCM, 'accepted', inputsOf(context))),
    accept: emit(reply(Address.LCM, 'accepted')),
    setJob: enqueueActions(({ context, event, enqueue }) => {
      // The time-out of a job ends it too.
      const job = event.type === 'ibus.diagnosticRequest' ? readJob(context.module, event) : null;
      enqueue.assign({ job });
      if ((job?.parking ?? false) !== (context.job?.parking ?? false)) {
        enqueue.emit(report({ ...context, job }, false));
      }
    }),
    die: assign({ dead: true }),
    tellHarm: emit(notice('warn', 'A wrong job has switched off every lamp')),
  },
  guards: {
    isIdentify: ({ event }) => jobOf(event) === 'identify',
    isReadInputs: ({ event }) => jobOf(event) === 'readInputs',
    isDriveOutputs: ({ event }) => jobOf(event) === 'driveOutputs',
    isEnd: ({ event }) => jobOf(event) === 'end',
    fitsModule: ({ context, event }) => readJob(context.module, event) !== null,
    endsJobsItself: ({ context }) => context.module.endsJobsItself,
    isTouch: ({ event }) => {
      assertEvent(event, 'sim.stalk');
      return event.touch === true;
    },
    isSideWanted: ({ context }) => sideWanted(context) !== null,
    isOtherSideWanted: ({ context }) => ![null, context.flashing].includes(sideWanted(context)),
  },
  delays: {
    touch: TOUCH_MS,
    halfFlash: ({ context }) => (hasFailed(context) ? HALF_FLASH_MS / 2 : HALF_FLASH_MS),
    jobLasts: JOB_LASTS_MS,
  },
}).createMachine({
  id: 'simLights',
  context: ({ input }) => ({
    module: input,
    stalk: null,
    headlamps: false,
    dimmerWheel: 200,
    failedBulb: null,
    oilC: 90,
    job: null,
    flashing: null,
    flashes: 0,
    dead: false,
  }),
  type: 'parallel',
  on: {
    'sim.headlamps': { actions: ['note', 'report'] },
    'sim.dimmer': { actions: 'note' },
    'sim.failBulb': { actions: 'note' },
    'sim.oil': { actions: 'note' },
    'ibus.lampsRequest': { actions: 'report' },
  },
  states: {
    stalk: {
      initial: 'resting',
      on: {
        'sim.stalk': [
          { guard: 'isTouch', target: '.touched', actions: 'note' },
          { target: '.resting', actions: 'note' },
        ],
      },
      states: {
        resting: {},
        touched: { after: { touch: { target: 'resting', actions: 'springBack' } } },
      },
    },
    flasher: {
      initial: 'off',
      states: {
        off: { always: { guard: 'isSideWanted', target: 'lit' } },
        lit: {
          description: 'A quick change of side skips the report that the indicator is off.',
          entry: ['flash', 'reportFlash'],
          always: { guard: 'isOtherSideWanted', target: 'lit', reenter: true },
          after: { halfFlash: 'dark' },
        },
        dark: {
          always: {
            guard: not('isSideWanted'),
            target: 'off',
            actions: ['stopFlashing', 'report'],
          },
          after: { halfFlash: 'lit' },
        },
      },
    },
    diagnostics: {
      initial: 'idle',
      on: {
        'ibus.diagnosticRequest': [
          { guard: 'isIdentify', actions: 'identify' },
          { guard: 'isReadInputs', actions: 'sendInputs' },
          {
            guard: 'isEnd',
            target: '.idle',
            actions: ['accept', 'setJob'],
          },
          {
            guard: and(['isDriveOutputs', 'fitsModule']),
            target: '.inJob',
            actions: ['accept', 'setJob'],
          },
          {
            guard: 'isDriveOutputs',
            actions: ['accept', 'die', 'tellHarm'],
          },
        ],
      },
      states: {
        idle: {},
        inJob: {
          after: { jobLasts: { guard: 'endsJobsItself', target: 'idle', actions: 'setJob' } },
        },
      },
    },
  },
});
