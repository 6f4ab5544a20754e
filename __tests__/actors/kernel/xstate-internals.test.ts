// These fail when a release of XState changes something that it does not document.
import { readFileSync } from 'node:fs';

import { expect, jest, test } from '@jest/globals';
import { createActor, createMachine, fromCallback } from 'xstate';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import {
  beforeEachTimer,
  setTimerAgain,
  stopChildren,
  transitionsTaken,
} from '../../../actors/kernel/xstate-internals.js';

const lamp = createMachine({
  id: 'lamp',
  initial: 'on',
  states: { on: { after: { 100: 'off' }, on: { press: 'off' } }, off: {} },
});
const timeUp = { id: 'xstate.after.100.lamp.on', event: { type: 'xstate.after.100.lamp.on' } };

test('a timer is announced with its event', () => {
  const actor = createActor(lamp, { clock: new VirtualClock() });
  const tell = jest.fn();
  beforeEachTimer(actor, tell);

  actor.start();

  expect(tell.mock.calls).toEqual([[timeUp, true]]);
});

test('a timer that is set again fires, or is cancelled by leaving its state', () => {
  const clock = new VirtualClock();
  const [left, pressed] = [1, 2].map(() => {
    const actor = createActor(lamp, { clock, snapshot: lamp.resolveState({ value: 'on' }) });
    setTimerAgain(actor.start(), timeUp, 30);
    return actor;
  });

  pressed.send({ type: 'press' });
  expect(clock.pending).toBe(1);
  clock.advance(30);
  expect(left.getSnapshot().value).toBe('off');
});

test('children can be stopped', () => {
  const cleanUp = jest.fn();
  const actor = createActor(createMachine({ invoke: { src: fromCallback(() => cleanUp) } }));

  stopChildren(actor.start().getSnapshot());

  expect(cleanUp).toHaveBeenCalledTimes(1);
});

test('a microstep names its transitions', () => {
  const taken = [];
  const inspect = (inspected) => taken.push(...transitionsTaken(inspected));
  const actor = createActor(lamp, { clock: new VirtualClock(), inspect }).start();

  actor.send({ type: 'press' });

  expect(taken.at(-1)).toBe(lamp.states.on.on.press[0]);
});

test('the package accepts only patches of the version that these tests ran on', () => {
  const versionIn = (path) => JSON.parse(readFileSync(path, 'utf8'));
  const minor = /^\d+\.\d+\./.exec(versionIn('node_modules/xstate/package.json').version)[0];

  expect(versionIn('package.json').dependencies.xstate.startsWith(`~${minor}`)).toBe(true);
});
