import { expect, test } from '@jest/globals';

import { ActorSystem } from '../../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { parseConfig } from '../../../../actors/parse-config.js';
import { fromHex } from '../../../../protocols/kernel/hex.js';
import { simulateCar } from '../../../../sim/car/simulation.js';
import { parseLog } from '../../../support/bus-log.js';
import { readSharedLog, sharedLogs } from '../../../support/frames.js';
import { describeNeeding } from '../../../support/needs.js';
import { driving, EVERY_COMFORT } from '../../../support/story.js';
import { DIFFERENCES } from './differences.js';
import { answersTo, questionIn, saidUnasked, WINDOW_MS } from './occasions.js';

/** The simulated car that is nearest to the one in each log. */
const LOGS = {
  'e39-mid': /^(gateway|bluebus)/,
  'e39-mk4': /^(navcoder-(bmbt|key|telephone)|raw-e83)/,
  'e38-mk2': /^(navcoder-(pdc|idle|radio|ignition|cdc|obc)|plain-e53)/,
  mini: /^navcoder-mini/,
  'e36-cd43': /^plain-e36/,
};
/** For a log without times: about the pace of a busy bus. */
const FRAME_MS = 60;

const timed = (frames) => frames.map(({ time, hex }) => ({ time, frame: fromHex(hex) }));

function realLogs(car) {
  const names = sharedLogs().flatMap(([name, frames]) =>
    frames && LOGS[car].test(name) ? name : [],
  );
  return names.map((name) =>
    parseLog(readSharedLog(name)).map(({ frame, elapsedMs }, index) => ({
      frame,
      time: elapsedMs ?? index * FRAME_MS,
    })),
  );
}

/** The kinds of frame that the bridge sends in a drive with every option on. */
function questionsOfTheBridge() {
  const settings = { ...EVERY_COMFORT, cluster_titles: true, quiet_reverse: true, gps_clock: true };
  const frames = ['e39-mid', 'e39-mk4', 'e39-tv'].flatMap((car) => {
    const story = driving({ car, config: { settings, vehicle: { time_zone: 'UTC' } } });
    story.each(story.car.shift, 'reverse', 'drive');
    story.each(story.car.radio.select, 'tuner');
    story.talk();
    story.wait(65_000);
    return story.sentSince(0);
  });
  return new Set(frames.map(({ hex }) => questionIn(fromHex(hex))));
}

/** With no bridge, but a changer that does as it is told. */
function simulated(name) {
  const clock = new VirtualClock();
  const config = parseConfig({ sim: { car: name } });
  const car = simulateCar({
    config,
    world: new ActorSystem(clock),
    bridge: { connect() {} },
    seed: 1,
  });
  car.bus.reply('68 18 01', '18 FF 02 00');
  car.bus.reply(/^68 05 18 38 0[01]/, '18 68 39 00 02 00 3F 00 01 01');
  car.bus.reply(/^68 05 18 38 0[^01]/, '18 68 39 02 09 00 3F 00 01 01');
  const step = (action, milliseconds = 5_000) => {
    const start = car.bus.frames.length;
    action();
    clock.advance(milliseconds);
    return timed(car.bus.frames.slice(start));
  };
  return { car, step };
}

function saidBySimulator(name, questions) {
  const { car, step } = simulated(name);
  const [keyOn, keyOff, power] = [
    () => car.ignition('on'),
    () => car.ignition('off'),
    () => car.radio.press('power'),
  ];
  const drive = [keyOff, keyOn, () => car.radio.select('changer'), power, power, keyOff, keyOn];
  const lines = saidUnasked(drive.flatMap((action) => step(action)));
  // What a radio answers depends on what it is doing.
  for (const change of [() => undefined, () => car.radio.select('tuner'), power]) {
    step(change);
    for (const question of questions) {
      const frames = step(() => car.bus.send(question), 4 * WINDOW_MS.answer);
      const index = frames.findIndex(({ frame }) => frame.join() === question.join());
      lines.push(...answersTo(frames, index));
    }
  }
  return lines;
}

/** An answer counts if it follows at least half of the questions; the rest is chance. */
function saidInLogs(logs, questionKinds) {
  const asked = logs.flatMap((log) =>
    log.flatMap(({ frame }, index) =>
      questionKinds.has(questionIn(frame)) ? { frame, answers: answersTo(log, index) } : [],
    ),
  );
  const lines = logs.flatMap(saidUnasked);
  const questions = [];
  for (const kind of questionKinds) {
    const alike = asked.filter(({ frame }) => questionIn(frame) === kind);
    const answers = alike.flatMap((question) => question.answers);
    const usual = [...new Set(answers)].filter(
      (line) => 2 * answers.filter((other) => other === line).length >= alike.length,
    );
    for (const line of usual)
      questions.push(alike.find((question) => question.answers.includes(line)).frame);
    lines.push(...usual);
  }
  return { lines: [...new Set(lines)], questions };
}

describeNeeding(['shared'], 'a simulated module says what the real one says', () => {
  let comparisons;
  const compare = () => {
    const questionKinds = questionsOfTheBridge();
    return Object.keys(LOGS).map((car) => {
      const { lines, questions } = saidInLogs(realLogs(car), questionKinds);
      const simulatedLines = saidBySimulator(car, questions);
      const missing = lines.filter((line) => !simulatedLines.includes(line));
      return { car, found: lines.length, missing: missing.map((line) => `${car} ${line}`) };
    });
  };
  const compared = () => (comparisons ??= compare());

  test('every log with frames belongs to one simulated car', () => {
    const cars = (name) => Object.values(LOGS).filter((pattern) => pattern.test(name));

    expect(sharedLogs().filter(([name, frames]) => frames && cars(name).length !== 1)).toEqual([]);
  });

  test.each(Object.keys(LOGS))('in the %s, or the difference is listed', (name) => {
    const { missing, found } = compared().find(({ car }) => car === name);

    expect(found).toBeGreaterThan(0);
    expect(missing.filter((line) => !DIFFERENCES.some(([pattern]) => pattern.test(line)))).toEqual(
      [],
    );
  });

  test('no difference is listed that has gone', () => {
    const missing = compared().flatMap((comparison) => comparison.missing);

    expect(DIFFERENCES.filter(([pattern]) => !missing.some((line) => pattern.test(line)))).toEqual(
      [],
    );
  });
});
