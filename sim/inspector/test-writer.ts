// Writes what was done in the cockpit as a Jest test. It first does it all again on virtual time,
// as the test will, and asserts only what came out the same there as in the cockpit.
import { setImmediate as breathe } from 'node:timers/promises';

import type { Config } from '../../actors/config.js';
import { HEADPHONES } from '../bluetooth/identities.js';
import { type SimulatedBridge, simulatedBridge } from '../simulated-bridge.js';
import type { Action, Journal } from './journal.js';
import { literal, withoutSecrets } from './literal.js';
import { observe, type Observations, PHONE_TITLE, stateExpression } from './observations.js';
import { phraseFor } from './phrases.js';
import { type Setting, settingOf } from './test-setting.js';

/** Longer waits are cut to this, which still lets the bus fall asleep. */
export const LONGEST_WAIT_MS = 70_000;
const MAX_ASSERTIONS_PER_ACTION = 4;
/** Those that tell most come first. */
const TELLING = [
  PHONE_TITLE,
  ...['call', 'videoEngine', 'ignition', 'changer', 'sound', 'phones', 'pairing', 'menu'].map(
    (id) => stateExpression('bridge', id),
  ),
];
const ALWAYS_THERE = stateExpression('bridge', 'ignition');

/** What a test needs only if an action speaks of it. The daemon always has them. */
const EXTRAS: { when: RegExp; code: string; start: (simulation: SimulatedBridge) => unknown }[] = [
  {
    when: new RegExp(`'headphones|startDiscovery|${HEADPHONES.address}`),
    code: 'phone.nearby.addHeadphones();',
    start: ({ phone }) => phone.nearby.addHeadphones(),
  },
  {
    when: /'(air|wifi-|traffic\.|\w+:wifi-)/,
    code: 'void simulation.wifi; // It starts at first use.',
    start: ({ wifi }) => wifi,
  },
  {
    when: /'module\./,
    code: 'void simulation.module; // It starts at first use.',
    start: ({ module }) => module,
  },
];

function rounded(milliseconds: number): number {
  const unit = milliseconds < 1_000 ? 10 : 100;
  return Math.min(Math.ceil(milliseconds / unit) * unit, LONGEST_WAIT_MS);
}

/** Of what has changed in the test's run, the most telling that the cockpit saw too. */
function assertionsOn(
  run: { before: Observations; after: Observations },
  live: Observations,
  own: string,
) {
  const changed = [...run.after].filter(
    ([expression, value]) => literal(run.before.get(expression)) !== literal(value),
  );
  const preferred = [...TELLING, own];
  // After those, plain states come before nested ones, which are harder to read.
  const rank = ([expression, value]: [string, unknown]): number =>
    preferred.includes(expression)
      ? preferred.indexOf(expression)
      : preferred.length + Number(typeof value === 'object');
  return changed
    .filter(([expression]) => expression === own || !expression.startsWith('world.'))
    .filter(([expression, value]) => literal(live.get(expression)) === literal(value))
    .sort((one, other) => rank(one) - rank(other))
    .slice(0, MAX_ASSERTIONS_PER_ACTION)
    .map(([expression, value]) => expectation(expression, value));
}

const expectation = (expression: string, value: unknown): string =>
  `expect(${expression}).${typeof value === 'object' ? 'toEqual' : 'toBe'}(${literal(value)});`;

export async function writeTest(journal: Journal, config: Config): Promise<string> {
  const actions = journal.actions.map((action): Action => ({
    ...action,
    event: withoutSecrets(action.event),
  }));
  const ends = [...actions, journal.present()];
  const phrases = actions.map(phraseFor);
  const extras = EXTRAS.filter(({ when }) => phrases.some((phrase) => when.test(phrase)));
  const setting = settingOf(config);
  const simulation = simulatedBridge({ ...setting, strict: false });
  const wait = (from: number, to = from): string[] => {
    const milliseconds = rounded(to - from);
    simulation.clock.advance(milliseconds);
    return milliseconds > 0 ? [`clock.advance(${literal(milliseconds)});`] : [];
  };

  for (const { start } of extras) start(simulation);
  const paragraphs = [
    [...extras.map(({ code }) => code), ...wait(journal.startTime, ends[0]?.time)],
  ];
  for (const [index, action] of actions.entries()) {
    const { system, target, event, time } = action;
    const end = ends[index + 1] ?? action;
    const before = observe(simulation);
    simulation[system].apply({ kind: 'event', event, target });
    const waiting = wait(time, end.time);
    const own = stateExpression(system, target ?? '');
    const assertions = assertionsOn({ before, after: observe(simulation) }, end.before, own);
    paragraphs.push([`${phraseFor(action)};`, ...waiting, ...assertions]);
    await breathe();
  }
  if (!paragraphs.flat().some((line) => line.startsWith('expect('))) {
    paragraphs.push([expectation(ALWAYS_THERE, observe(simulation).get(ALWAYS_THERE))]);
  }
  await Promise.all([simulation.bridge.stop(), simulation.world.stop()]);
  return fileOf(paragraphs, setting);
}

function fileOf(paragraphs: string[][], setting: Setting): string {
  const lines = paragraphs.flat();
  const uses = (pattern: string): boolean => lines.some((line) => new RegExp(pattern).test(line));
  const parts = ['bridge', 'car', 'clock', 'phone', 'world'].filter((part) =>
    uses(`^(expect\\()?${part}\\.`),
  );
  const [taken, made] = [`const { ${parts.join(', ')} }`, `simulatedBridge(${literal(setting)});`];
  const opening = uses('^void simulation')
    ? [`const simulation = ${made}`, `${taken} = simulation;`]
    : [`${taken} = ${made}`];
  const [first = [], ...others] = paragraphs;
  const body = [[...opening, ...first], ...others].map((paragraph) =>
    paragraph.map((line) => `  ${line}`).join('\n'),
  );
  return [
    "import { expect, test } from '@jest/globals';",
    ...(uses('new Secret\\(') ? ["import { Secret } from 'dashbridge';"] : []),
    "import { simulatedBridge } from 'dashbridge/testing';",
    '',
    `test('what was done in the cockpit of the ${setting.car}', () => {`,
    body.join('\n\n'),
    '});\n',
  ].join('\n');
}
