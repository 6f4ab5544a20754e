import { and, assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../../protocols/ibus/address.js';
import { type Modules, NO_MODULES } from '../../../../protocols/ibus/jobs/allow-list.js';
import { bodyVariant, isMiniBody } from '../../../../protocols/ibus/jobs/body-jobs.js';
import { type ModuleIdentity, readIdentity } from '../../../../protocols/ibus/jobs/identity.js';
import { lightVariant } from '../../../../protocols/ibus/jobs/light-jobs.js';
import type { Received, Send } from '../../../ibus/events.js';
import { type Notice, notice } from '../../../kernel/events.js';
import type { CarSettings, Settings } from '../../display/events.js';
import type { Ignition, Rivals } from '../../radio/events.js';
import type { Fact, ModulesFound } from '../events.js';
import { isIgnitionOn } from '../ignition-on.js';
import { acceptedBy, isRefusalBy, type Reply, REPLY_WITHIN_MS, sendJob } from '../jobs.js';

/** Long enough for the cluster to have told which car this is. */
const BEFORE_ASKING_MS = 3_000;
const TRIES_A_DRIVE = 3;

const COMFORT_SETTINGS: (keyof CarSettings)[] = [
  'indicator_flashes',
  'lock_at_kmh',
  'unlock_at_key_off',
  'parking_lamps',
  'welcome_lights',
  'follow_home_lights',
  'unlock_at_key_1',
  'fold_mirrors',
  'oil_temperature',
];

interface Context extends Modules {
  wanted: boolean;
  cluster: Fact<'coding'>['cluster'];
  tries: number;
  /** While a workshop tester is at work no module is published, and so no job is sent. */
  hasTester: boolean;
}

function identityOf(module: number, event: { type: string }): ModuleIdentity | undefined {
  return readIdentity(acceptedBy(module, event) ?? []);
}

/** Finds out which body and light module the car has. No comfort job is sent before that. */
export const modulesMachine = setup({
  types: {
    context: {} as Context,
    events: {} as
      Ignition | Rivals | Settings | Fact<'coding'> | Reply | Received<'diagnosticRequest'>,
    emitted: {} as Send | ModulesFound | Notice,
  },
  actions: {
    note: assign(({ event }) => {
      assertEvent(event, ['vehicle.coding', 'car.settings']);
      if (event.type === 'vehicle.coding') return { cluster: event.cluster };
      return { wanted: COMFORT_SETTINGS.some((name) => event.settings[name]) };
    }),
    flipTester: assign({ hasTester: ({ context }) => !context.hasTester }),
    askBody: emit(sendJob(Address.GM, 'identify', [0x00])),
    askBodyBriefly: emit(sendJob(Address.GM, 'identify')),
    askLights: emit(sendJob(Address.LCM, 'identify')),
    /** A daemon that was killed during a job could not end it. */
    endForgottenJob: emit(sendJob(Address.LCM, 'end', [], { replace: 'lights' })),
    noteBody: assign(({ event }) => {
      const identity = identityOf(Address.GM, event);
      return { body: identity ? bodyVariant(identity.diagnosticIndex) : null };
    }),
    noteLights: assign(({ event }) => {
      const identity = identityOf(Address.LCM, event);
      return {
        light: identity ? lightVariant(identity.diagnosticIndex, identity.codingIndex) : null,
      };
    }),
    countTry: assign({ tries: ({ context }) => context.tries + 1 }),
    resetTries: assign({ tries: 0 }),
    forgetModules: assign(NO_MODULES),
    publish: emit(({ context: { body, light, hasTester } }): ModulesFound => ({
      type: 'vehicle.modules',
      modules: hasTester ? NO_MODULES : { body, light },
    })),
    tellResult: enqueueActions(({ context: { body, light, tries }, enqueue }) => {
      const found = `body module ${body ?? 'not identified'}, light module ${light ?? 'not identified'}`;
      if (body && light) enqueue.emit(notice('info', `Comfort: ${found}`));
      else if (tries === TRIES_A_DRIVE && !isMiniBody(body)) {
        enqueue.emit(
          notice('warn', `Comfort: ${found}; no job goes to a module that is not known`),
        );
      }
    }),
    tellMini: emit(notice('warn', 'Comfort options stay off: on a Mini their jobs do harm')),
  },
  guards: {
    isIgnitionOn,
    isComfortOnMini: ({ context: { wanted, cluster, body } }) =>
      wanted && (cluster === 'mini' || isMiniBody(body)),
    shouldAsk: ({ context: { wanted, body, light, tries } }) =>
      wanted && !(body && light) && tries < TRIES_A_DRIVE,
    isLightModuleNew: ({ context }) => context.light === null,
    hasTesterComeOrGone: ({ context, event }) => {
      assertEvent(event, 'car.rivals');
      return event.rivals.includes('diagnostics') !== context.hasTester;
    },
    isBodyIdentity: ({ event }) => identityOf(Address.GM, event) !== undefined,
    isBodyRefusal: ({ event }) => isRefusalBy(Address.GM, event),
    isLightIdentity: ({ event }) => identityOf(Address.LCM, event) !== undefined,
    // A Mini's body module also answers for the lights, and may pass for a light module.
    isSurelyNoMini: ({ context: { body, cluster } }) =>
      body ? !isMiniBody(body) : cluster !== 'unknown',
  },
  delays: { beforeAsking: BEFORE_ASKING_MS, reply: REPLY_WITHIN_MS },
}).createMachine({
  id: 'modules',
  context: { ...NO_MODULES, wanted: false, cluster: 'unknown', tries: 0, hasTester: false },
  initial: 'anyCar',
  states: {
    anyCar: {
      initial: 'switchedOff',
      always: { guard: 'isComfortOnMini', target: 'mini' },
      on: {
        'car.settings': { actions: 'note' },
        'vehicle.coding': { actions: 'note' },
        'car.rivals': { guard: 'hasTesterComeOrGone', actions: ['flipTester', 'publish'] },
        'car.ignition': { guard: not('isIgnitionOn'), target: '.switchedOff' },
      },
      states: {
        switchedOff: {
          entry: 'resetTries',
          on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'idle' } },
        },
        idle: { always: { guard: 'shouldAsk', target: 'identifying' } },
        identifying: {
          initial: 'waiting',
          description:
            "A tester's replies could pass for an identity, so it must have fallen silent.",
          on: { 'ibus.diagnosticRequest': { target: '.waiting' } },
          states: {
            waiting: { after: { beforeAsking: { target: 'askingBody', actions: 'countTry' } } },
            askingBody: {
              entry: 'askBody',
              on: {
                'ibus.diagnosticReply': [
                  { guard: 'isBodyIdentity', target: 'bodyAsked', actions: 'noteBody' },
                  { guard: 'isBodyRefusal', target: 'askingBodyBriefly' },
                ],
              },
              after: { reply: 'askingBodyBriefly' },
            },
            askingBodyBriefly: {
              description: 'Only a ZKE3 takes a parameter here.',
              entry: 'askBodyBriefly',
              on: {
                'ibus.diagnosticReply': {
                  guard: 'isBodyIdentity',
                  target: 'bodyAsked',
                  actions: 'noteBody',
                },
              },
              after: { reply: 'bodyAsked' },
            },
            bodyAsked: {
              always: [{ guard: 'isSurelyNoMini', target: 'askingLights' }, { target: 'asked' }],
            },
            askingLights: {
              entry: 'askLights',
              on: {
                'ibus.diagnosticReply': [
                  {
                    guard: and(['isLightIdentity', 'isLightModuleNew']),
                    target: 'asked',
                    actions: ['noteLights', 'endForgottenJob'],
                  },
                  { guard: 'isLightIdentity', target: 'asked' },
                ],
              },
              after: { reply: 'asked' },
            },
            asked: { entry: ['publish', 'tellResult'], always: '#modules.anyCar.idle' },
          },
        },
      },
    },
    mini: {
      description: 'The same job numbers move its windows and switch off its lights.',
      entry: ['forgetModules', 'publish', 'tellMini'],
    },
  },
});
