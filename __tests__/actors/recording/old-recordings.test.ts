// If this fails after a change to a chart, see the README beside the recordings.
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

import { expect, test } from '@jest/globals';

import { loadRecording } from '../../../io/recording/recordings.js';
import { CORRECTIONS } from '../../fixtures/recordings-0.1.0/corrections.js';
import { told } from '../../support/told.js';

const FOLDER = '__tests__/fixtures/recordings-0.1.0';
const NAMES = readdirSync(FOLDER).flatMap((file) => /^(.*)\.jsonl\.gz$/.exec(file)?.[1] ?? []);
/** An actor crashed in the release's own replay of these. */
const SPOILT_BY_MASKING = ['radio-in-random-mode-masked', 'monitor-while-ringing-masked'];
const TOLERANCE_S = 1;

const open = (name) => gunzipSync(readFileSync(`${FOLDER}/${name}.jsonl.gz`));
const untimed = (line) => line.slice(line.indexOf(' ') + 1);

test.each(NAMES)('%s of release 0.1.0 opens whole and tells the same story', (name) => {
  const replay = loadRecording(open(name)).play();
  expect(replay.warnings.filter((warning) => !warning.startsWith('Machines have'))).toEqual([]);
  const crashes = replay.bridge.actors().flatMap(({ id, lastError }) => (lastError ? id : []));
  if (!SPOILT_BY_MASKING.includes(name)) expect(crashes).toEqual([]);

  const corrections = CORRECTIONS.filter(({ recordings }) => recordings?.test(name) ?? true);
  const stands = (line) => !corrections.some(({ lines }) => lines.test(line));
  const then = readFileSync(`${FOLDER}/${name}.story.txt`, 'utf8').trimEnd().split('\n');
  const [expected, now] = [then.filter(stands), told(replay.commands).filter(stands)];
  expect(expected).not.toEqual([]);
  expect(now.map(untimed)).toEqual(expected.map(untimed));
  const moved = now.filter(
    (line, index) => Math.abs(parseFloat(line) - parseFloat(expected[index])) > TOLERANCE_S,
  );
  expect(moved).toEqual([]);
});

test.each(['monitor-from-start', 'daemon-on-pseudo-terminal'])(
  'in %s, other frames than the recorded ones neither collide nor seem to come from the car',
  (name) => {
    const framesIn = (text) => {
      const replay = loadRecording(Buffer.from(text));
      const frames = { sent: [], received: [], collided: [] };
      replay.bridge.bus.register('ibus.traffic', ({ kind, frame }) => frames[kind]?.push(frame));
      replay.play();
      return frames;
    };
    const text = open(name).toString();
    const [same, other] = [framesIn(text), framesIn(text.replaceAll('Second Song', 'Two'))];
    expect(other.sent).not.toEqual(same.sent);
    expect(other.received).toEqual(same.received);
    expect(other.collided.length).toBeLessThanOrEqual(same.collided.length);
  },
);
