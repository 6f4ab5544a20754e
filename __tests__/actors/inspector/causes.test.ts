import { expect, test } from '@jest/globals';

import { InspectedSystems } from '../../../actors/inspector/pipeline/inspected-systems.js';
import { PageFeed } from '../../../actors/inspector/pipeline/page-feed.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { lampSystem } from '../../support/inspector.js';
import { playing } from '../../support/story.js';

function watch(systems) {
  const feed = new PageFeed(new InspectedSystems(systems), () => ({}), new VirtualClock(), {});
  const traces = [];
  const leave = feed.join({
    backlog: () => 0,
    send: (texts) => traces.push(...texts.flatMap((text) => JSON.parse(text).traces)),
  });
  const chainTo = (trace) =>
    trace ? [...chainTo(traces.find(({ id }) => id === trace.cause)), trace] : [];
  /** The types of the events that led to the first that fits, and its own. */
  function why(fits) {
    feed.flush();
    const chain = chainTo(traces.find(({ event }) => fits(event)));
    expect(chain[0].cause).toBeUndefined();
    return chain.map(({ event }) => event.type);
  }
  return { why, leave };
}

test.each([0, 40])(
  'a new track leads back to the wheel, over the wire and the air, behind %i waiting frames',
  (waiting) => {
    const { bridge, world, car, clock } = playing();
    const { why } = watch({ bridge, world });
    for (let frame = 0; frame < waiting; frame++) car.bus.say('80 BF 19 0E 24 00');
    car.wheel.tap('next');
    clock.advance(2_000);

    const chain = why(({ type, track }) => type === 'music.track' && track.title === 'Second Song');
    expect(chain[0]).toBe('sim.wheel');
    expect(chain.join(' ')).toMatch(/ibus\.send .*ibus\.framed .*music\.next .*music\.track$/);
  },
);

test('a timer leads back to the event that set it, not to one that came between', () => {
  const { system, clock } = lampSystem();
  const { why } = watch({ bridge: system });
  system.send({ type: 'lamp.on' });
  system.send({ type: 'lamp.rate', watts: 5 });
  clock.advance(2_000);
  expect(why(({ type }) => type.includes('burnOut'))).toEqual([
    'lamp.on',
    'xstate.after.burnOut.lamp.light.on',
  ]);
  expect(why(({ type }) => type === 'lamp.rate')).toEqual(['lamp.rate']);
});

test('causes are carried only while some page watches', () => {
  const { system, clock } = lampSystem();
  const [first, second] = [watch({ bridge: system }), watch({ bridge: system })];
  first.leave();
  expect(clock.causality).toBeDefined();
  second.leave();
  expect(clock.causality).toBeUndefined();
});
