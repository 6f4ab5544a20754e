import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createMachine } from 'xstate';

import { Failure } from '../../../protocols/kernel/failure.js';
import { parseConfig } from '../../../actors/parse-config.js';
import { loadRecording, startRecording } from '../../../io/recording/recordings.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';
import { driveOn, setOff, watchTransitions } from '../../support/story.js';
import { lampMachine, lampSystem } from '../../support/inspector.js';

const contextsOf = (bridge) =>
  JSON.stringify(bridge.actors().map(({ id, ref }) => [id, ref?.getSnapshot().context]));

describe('a recording replays to the very same transitions', () => {
  test.each(['e46-cd53', 'e39-mk4'])('from the start, in the %s', (car) => {
    const run = simulatedBridge({ strict: true, car });
    const [recorder, transitions] = [startRecording(run), watchTransitions(run.bridge)];
    setOff(run);
    driveOn(run);

    const replay = loadRecording(recorder.save()).play();
    expect(transitions.length).toBeGreaterThan(300);
    expect(replay.transitions).toEqual(transitions);
    expect(contextsOf(replay.bridge)).toBe(contextsOf(run.bridge));
    expect(replay.warnings).toEqual([]);
    const written = replay.commands.filter(({ command }) => command.type === 'serial.write');
    expect(written.length).toBeGreaterThan(20);
  });

  test('begun in mid-run, where the ring has wrapped', () => {
    const run = simulatedBridge({ strict: true });
    const [recorder, transitions] = [startRecording(run, 200), watchTransitions(run.bridge)];
    setOff(run);
    driveOn(run);

    const file = recorder.save();
    const replayed = loadRecording(file).play().transitions;
    expect(file.toString().split('\n').length).toBeLessThanOrEqual(203);
    expect(replayed.length).toBeGreaterThan(50);
    expect(replayed.length).toBeLessThan(transitions.length);
    expect(replayed).toEqual(transitions.slice(-replayed.length));
  });
});

/** The lamp is lit at 0 s, burns out at 2 s, and is lit again at 5 s. */
function lampRecording() {
  const { system, clock, subsystem } = lampSystem();
  system.send({ type: 'lamp.on' });
  const recorder = startRecording({ bridge: system, config: parseConfig({}) });
  clock.advance(5_000);
  system.send({ type: 'lamp.on' });
  const text = recorder.save().toString();
  const play = (content, machine = subsystem.actors[0].machine) =>
    loadRecording(Buffer.from(content), {
      subsystems: [{ name: 'house', actors: [{ id: 'lamp', machine }] }],
    }).play();
  return { text, play };
}
const story = ({ transitions }) => transitions.map(({ time, to }) => `${time} ${to}`);
const WHOLE_STORY = ['2000 light.off', '5000 light.on'];

describe('in a later release', () => {
  const { text, play } = lampRecording();
  const changed = (config, delay = 2_000) =>
    createMachine(
      { ...lampMachine.config, ...config },
      { ...lampMachine.implementations, delays: { burnOut: delay } },
    );

  test('a changed delay makes timers fire by themselves', () => {
    const replay = play(text, changed({}, 3_000));
    expect(replay.warnings).toEqual([
      expect.stringContaining('(lamp), so timers fire by themselves'),
    ]);
    expect(replay.bridge.actor('lamp').ref.getSnapshot().value.light).toBe('on');
    expect(story(replay)).toEqual(WHOLE_STORY);
  });

  test('an unknown subsystem is left out, with a warning', () => {
    expect(loadRecording(Buffer.from(text)).play().warnings).toEqual([
      expect.stringContaining('"house"'),
    ]);
  });

  test('a newer format is refused with the remedy', () => {
    expect(() => play(text.replace('"version":1', '"version":2'))).toThrow('update dashbridge');
  });

  test('the first recording of format 1 still opens whole, and the wheel still skips', () => {
    const replay = loadRecording('__tests__/fixtures/format-1.jsonl').play();
    expect(replay.warnings.filter((warning) => /cut|damaged/.test(warning))).toEqual([]);
    expect(replay.bridge.counters.crashes).toBe(0);
    expect(replay.transitions.filter(({ actor }) => actor === 'wheel')).not.toEqual([]);
  });
});

describe('a file', () => {
  const { text, play } = lampRecording();

  test.each([
    ['with a byte-order mark', `\ufeff${text}`],
    ['with CR LF and empty lines', text.replaceAll('\n', '\r\n\r\n')],
    ['with its keys in another order', text.replace(/^\{(.*?),(.*)\}$/m, '{$2,$1}')],
    ['without its last line end', text.trimEnd()],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in a code fence, under a comment', `# My drive\n\`\`\`json\n${text}\`\`\`\n`],
    ['that ends in zeros', text + '\0'.repeat(500)],
  ])('%s reads the same', (_how, content) => {
    const replay = play(content);
    expect([story(replay), replay.warnings]).toEqual([WHOLE_STORY, []]);
  });

  test('cut short reads up to the cut', () => {
    const replay = play(text.slice(0, -20));
    expect(story(replay)).toEqual(['2000 light.off']);
    expect(replay.warnings).toEqual([
      'the recording is cut short at line 4; it was read up to there',
    ]);
  });

  test('with a damaged line reads on after it', () => {
    const replay = play(text.replace('{"time":5000', 'rubbish\n{"time":5000'));
    expect(story(replay)).toEqual(WHOLE_STORY);
    expect(replay.warnings).toEqual([expect.stringContaining('the first at line 4')]);
  });

  test('made into one JSON array is refused, and not taken for a bus log', () => {
    expect(() => play(`[${text.trim().split('\n').join(',\n')}]`)).toThrow('no whole header');
  });

  test('with an endless line is refused', () => {
    expect(() => play(text + 'x'.repeat(9 * 2 ** 20))).toThrow('line 5 is over 8 MiB');
  });

  test('with any value in any place replays, or fails with a cause', () => {
    const values = [...text.matchAll(/(?<=":)(?:"[^"]*"|\d+|\[\]|\{\})/g)].filter(
      ({ index }) => index < 100 || index > text.indexOf('"machines"'),
    );
    fc.assert(
      fc.property(
        fc.constantFrom(...values),
        fc.json({ maxDepth: 2 }),
        ({ 0: old, index }, json) => {
          try {
            play(text.slice(0, index) + json + text.slice(index + old.length));
          } catch (error) {
            expect(error).toBeInstanceOf(Failure);
          }
        },
      ),
      { numRuns: 100 },
    );
  });
});

test("a user's own context is never recorded, and a circular one does no harm", () => {
  const context = { watts: 40, label: 'hunter2' };
  context.self = context;
  const machine = createMachine({ ...lampMachine.config, context }, lampMachine.implementations);
  const { system, clock, subsystem } = lampSystem(machine);
  system.send({ type: 'lamp.on' });
  const recorder = startRecording({ bridge: system, config: parseConfig({}) }, 4);
  system.crash('lamp');
  clock.advance(100);
  system.send({ type: 'lamp.off' });

  expect(recorder.save().toString()).not.toContain('hunter2');
  expect(recorder.save({ mask: true }).toString()).not.toMatch(/hunter2|burnOut|shade/);
  const replay = loadRecording(recorder.save(), { subsystems: [subsystem] }).play();
  expect([story(replay).at(-1), replay.warnings]).toEqual(['100 light.off', []]);
});

test('passwords in the config never reach a recording', () => {
  const config = parseConfig({
    http: { token: 'hunter2' },
    power: { sleep_command: ['login', 'hunter2'] },
    actors: [{ id: 'mine', module: 'mine.js', input: { key: 'hunter2' } }],
  });
  const text = startRecording({ bridge: lampSystem().system, config }).save().toString();
  expect(text).toContain('"token":{"$secret":true}');
  expect(text).not.toContain('hunter2');
});
