import { expect, test } from '@jest/globals';

import { MAX_BACKLOG_BYTES } from '../../../actors/inspector/pipeline/broadcast.js';
import { describeChart } from '../../../actors/inspector/pipeline/describe-chart.js';
import { InspectedSystems } from '../../../actors/inspector/pipeline/inspected-systems.js';
import { MAX_TRACES_PER_UPDATE, PageFeed } from '../../../actors/inspector/pipeline/page-feed.js';
import { FlightRecorder } from '../../../actors/recording/client/flight-recorder.js';
import { StatelyFeed } from '../../../actors/inspector/pipeline/stately-feed.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { lampMachine, lampSystem } from '../../support/inspector.js';

function feeds() {
  const house = lampSystem();
  const inspected = new InspectedSystems({ bridge: house.system });
  const [feedClock, counters] = [new VirtualClock(), { droppedEvents: 0 }];
  const feed = new PageFeed(inspected, () => ({ title: 'Test' }), feedClock, counters);
  return {
    ...house,
    feed,
    loadStately: () => StatelyFeed.load(inspected, feedClock, counters),
    feedClock,
    counters,
  };
}

function join(channel) {
  const client = { messages: [], waiting: 0 };
  client.leave = channel.join({
    backlog: () => client.waiting,
    send: (texts) => client.messages.push(...texts.map((text) => JSON.parse(text))),
  });
  return client;
}

test('the page is told each event, who heard it, and the very transition that was taken', () => {
  const { feed, system, clock } = feeds();
  const { messages } = join(feed);
  system.send({ type: 'lamp.on' });
  clock.advance(2_000);
  feed.flush();

  const { transitions } = describeChart(lampMachine);
  const steps = messages[1].traces.flatMap((trace) => trace.steps);
  expect(
    steps.map(({ move, transitions: [index] }) => [move.to, transitions[index].trigger]),
  ).toEqual([
    ['light.on', 'lamp.on'],
    ['light.off', 'after burnOut (2 s)'],
  ]);
});

test('a crash, the restart and the supervisor that comes and goes all reach the page', () => {
  const { feed, system, clock } = feeds();
  const { messages } = join(feed);
  system.crash('lamp');
  feed.flush();
  clock.advance(61_000);
  feed.flush();
  expect(messages[1].actors).toMatchObject([
    { id: 'lamp', state: null, crashes: 1 },
    { id: 'supervisor:lamp' },
  ]);
  expect(messages[2]).toMatchObject({
    actors: [{ state: { light: 'off' } }],
    removed: ['supervisor:lamp'],
  });
});

test('with no client nothing is serialised and no timer runs, recorder or not', async () => {
  const { feed, loadStately, feedClock, system } = feeds();
  let serialised = 0;
  const label = { toJSON: () => ++serialised };
  new FlightRecorder(system, 8);
  for (const channel of [feed, await loadStately()]) join(channel).leave();
  for (let count = 0; count < 20; count++) system.send({ type: 'lamp.label', label });
  await feedClock.advanceAsync(1_000);
  expect([serialised, feedClock.pending]).toEqual([0, 0]);
  join(feed);
  expect(serialised).toBe(1);
});

test('a slow page is sent nothing until it has caught up, then the gap and the present', () => {
  const { feed, system, counters } = feeds();
  const [slow, quick] = [join(feed), join(feed)];
  slow.waiting = MAX_BACKLOG_BYTES + 1;
  for (const watts of [1, 2, 3]) {
    system.send({ type: 'lamp.rate', watts });
    feed.flush();
  }
  expect([slow.messages.length, quick.messages.length]).toEqual([1, 4]);
  slow.waiting = 0;
  feed.flush();
  expect(slow.messages[1]).toMatchObject({ lost: 3, actors: [{ context: { watts: 3 } }] });
  expect(counters.droppedEvents).toBe(3);
});

test('of a burst only the newest events are sent, with the count of the rest', () => {
  const { feed, system } = feeds();
  const { messages } = join(feed);
  for (let label = 1; label <= 5_500; label++) system.send({ type: 'lamp.label', label });
  feed.flush();
  const { traces, lost } = messages[1];
  expect([traces.length, lost, traces.at(-1).event.label]).toEqual([
    MAX_TRACES_PER_UPDATE,
    4_500,
    5_500,
  ]);
});

test('a slow Stately client gets a gap event with the present snapshot', async () => {
  const { loadStately, system, feedClock } = feeds();
  const client = join(await loadStately());
  client.waiting = MAX_BACKLOG_BYTES + 1;
  system.send({ type: 'lamp.on' });
  await feedClock.advanceAsync(100);
  expect(client.messages).toHaveLength(2);
  client.waiting = 0;
  await feedClock.advanceAsync(100);
  expect(client.messages.at(-1)).toMatchObject({
    event: { type: 'inspector.gap', lost: 1 },
    snapshot: { value: { light: 'on' } },
  });
});
