import { EventEmitter } from 'node:events';
import { Worker } from 'node:worker_threads';

import { expect, test } from '@jest/globals';

import { EchoCanceller, MAX_OWED_MS } from '../../../../io/bluetooth/echo/echo-canceller.js';
import { seededRandom } from '../../../../protocols/kernel/random.js';
import { eventually } from '../../../support/eventually.js';

const [RAW, CLEANED] = [1, 2];

function cancellerWith(start) {
  const [sent, notices] = [[], []];
  const canceller = new EchoCanceller(
    start,
    (frames) => sent.push(...frames),
    ({ message }) => notices.push(message),
  );
  return { canceller, sent, notices };
}

/** With a worker that answers only when it is told to. */
function scripted() {
  const asked = [];
  const worker = Object.assign(new EventEmitter(), {
    postMessage: (message) => asked.push(message),
    terminate: () => undefined,
    unref: () => undefined,
  });
  const { canceller, sent, notices } = cancellerWith(() => worker);
  const answerAll = () => {
    while (asked.pop()) worker.emit('message', { cleaned: [Int16Array.of(CLEANED)] });
  };
  return {
    ...{ worker, answerAll },
    warnings: () => notices.filter((message) => /without/.test(message)),
    load: () => worker.emit('message', { removesNoise: true }),
    /** Gives what is sent to the phone in that time. */
    talk(milliseconds, { keepsUp = true } = {}) {
      for (let time = 0; time < milliseconds; time += 10) {
        canceller.clean([Int16Array.of(RAW)]);
        if (keepsUp) answerAll();
      }
      return sent.splice(0).map(([sample]) => sample);
    },
  };
}

test('the driver is heard while the worker loads, and through it from then on', () => {
  const { talk, load } = scripted();
  expect(talk(20)).toEqual([RAW, RAW]);
  load();
  expect(talk(20)).toEqual([CLEANED, CLEANED]);
});

test('a worker that falls behind is passed by, sends nothing late, and is tried again', () => {
  const { talk, load, warnings, answerAll } = scripted();
  load();
  expect(talk(MAX_OWED_MS + 30, { keepsUp: false })).toEqual([RAW, RAW, RAW]);
  expect(talk(5_000, { keepsUp: false })).toEqual(Array(500).fill(RAW));
  answerAll();
  expect(talk(20)).toEqual([CLEANED, CLEANED]);
  talk(1_000, { keepsUp: false });
  expect(new Set(talk(2_000))).toEqual(new Set([RAW]));
  expect(warnings()).toEqual([expect.stringContaining('fell behind')]);
});

test.each([
  [
    'throws',
    ({ worker, load }) => [load(), worker.emit('error', new Error('out of memory'))],
    'out of memory',
  ],
  ['ends', ({ worker, load }) => [load(), worker.emit('exit')], 'its worker has ended'],
  ['never loads', ({ talk }) => talk(11_000), 'it did not load'],
])('the call goes on without a worker that %s, and says so', (_, fail, cause) => {
  const rig = scripted();
  fail(rig);
  rig.worker.emit('exit');
  expect(rig.talk(20)).toEqual([RAW, RAW]);
  expect(rig.warnings()).toEqual([
    `Echo cancellation failed, so the call goes on without it: ${cause}`,
  ]);
});

test.each([8_000, 16_000, 32_000])(
  'the built worker removes an echo at %i Hz, and ends with the call',
  async (rate) => {
    const worker = new Worker('./dist/cli/echo-worker.js', { workerData: rate });
    const next = (name) => new Promise((resolve) => worker.once(name, resolve));
    const { canceller, sent, notices } = cancellerWith(() => worker);
    await eventually(() => expect(notices).toEqual([expect.stringContaining('is being removed')]));
    const random = seededRandom(rate);
    const frames = Array.from({ length: 400 }, () =>
      Int16Array.from({ length: rate / 100 }, () => 6_000 * (random() - 0.5)),
    );
    const energy = (some) =>
      some.flatMap((frame) => [...frame]).reduce((sum, sample) => sum + sample ** 2, 0);

    for (let at = 15; at < frames.length; at += 5) {
      canceller.played(frames.slice(at, at + 5));
      canceller.clean(frames.slice(at - 15, at - 10));
      await next('message');
    }
    canceller.close();

    // The denoiser alone would take 15 dB.
    expect(energy(frames.slice(-100)) / energy(sent.slice(-100))).toBeGreaterThan(10 ** 3.5);
    expect(await next('exit')).toBe(0);
  },
);
