import type { EventObject } from 'xstate';

import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Fault } from '../../actors/kernel/system-types.js';
import type { VirtualClock } from '../../actors/kernel/virtual-clock.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { faultInBusEvent, faultInLookUp, faultInTarget } from './input-checks.js';
import { intercept, StrictCalls } from './strict-calls.js';

interface Simulation {
  clock: VirtualClock;
  bridge: ActorSystem;
  world: ActorSystem;
}

/** Runs what makes a simulated party, and gives the handle that a test may drive it by. */
export type Oversee = <Handle>(make: () => Handle) => Handle;

type Complain = (fault: string | undefined) => void;

/** Writes faults and wrong inputs to standard error, and lets the simulation carry on. */
export function reportFaults({ bridge, world }: Simulation): Oversee {
  const report = (text: string): void =>
    console.error(`dashbridge: ${text}\n(With { strict: true }, simulatedBridge throws this.)`);
  for (const { faults } of [bridge, world]) faults.subscribe((fault) => report(describe(fault)));
  checkInputs(bridge, (fault) => fault && report(fault));
  return (make) => make();
}

/** Throws faults and wrong inputs from the call that caused them. */
export function throwFaults({ clock, bridge, world }: Simulation): Oversee {
  const calls = new StrictCalls();
  const refuse: Complain = (fault) => {
    if (fault) throw new Error(fault);
  };
  calls.skip(clock, bridge, world);
  calls.guardRuns(clock, ['advance', 'advanceTo', 'advanceAsync', 'advanceUntil']);
  for (const system of [bridge, world]) {
    // A listener's own error is left whole, so that a test runner can show a failed assertion's diff.
    system.faults.subscribe((fault) =>
      calls.fail(fault.actor ? new Error(describe(fault), { cause: fault.error }) : fault.error),
    );
    calls.guardMethods(system, ['add', 'send', 'sendTo', 'crash', 'observe']);
    calls.guardMethods(system.bus, ['stream']);
    for (const stream of [system.bus.traffic, system.inputs, system.changes]) {
      calls.guardStream(stream);
    }
  }
  checkInputs(bridge, refuse);
  // A simulator may well address a party that has left.
  checkTargets(world, (fault) => calls.isInside || refuse(fault));
  intercept(bridge, 'actor', (find, [id]) => find(id) ?? refuse(faultInLookUp(bridge, String(id))));
  return (make) => calls.guardHandle(calls.call(make));
}

function describe({ actor, culprit, error }: Fault): string {
  return `${culprit} ${actor ? 'crashed' : 'failed'}: ${messageOf(error)}`;
}

function checkInputs(system: ActorSystem, complain: Complain): void {
  const awaited = new Set<string>();
  for (const name of ['register', 'stream']) {
    intercept(system.bus, name, (listen, parameters) => {
      for (const type of parameters) if (typeof type === 'string') awaited.add(type);
      return listen(...parameters);
    });
  }
  intercept(system, 'send', (send, [event]) => {
    complain(faultInBusEvent(system, awaited, event as EventObject));
    return send(event);
  });
  checkTargets(system, complain);
}

function checkTargets(system: ActorSystem, complain: Complain): void {
  for (const name of ['sendTo', 'crash']) {
    intercept(system, name, (proceed, [id, event]) => {
      const sent: [EventObject?] = name === 'sendTo' ? [event as EventObject] : [];
      complain(faultInTarget(system, String(id), ...sent));
      return proceed(id, ...sent);
    });
  }
}
