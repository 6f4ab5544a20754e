import { expect, test } from '@jest/globals';

import { ReplayReader } from '../../../actors/recording/pipeline/replay-reader.js';
import { Scrubber } from '../../../actors/recording/pipeline/scrubber.js';
import { loadRecording, startRecording } from '../../../io/recording/recordings.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';
import { driveOn, setOff } from '../../support/story.js';

const run = simulatedBridge({ strict: true });
const recorder = startRecording(run);
setOff(run);
driveOn(run);

const FILES = [
  ['recording', recorder.save()],
  [
    'bus log',
    Buffer.from(
      run.car.bus.frames.flatMap(({ from, hex }) => (from === 'car' ? `${hex}\n` : [])).join(''),
    ),
  ],
];

function scrubberOf(file) {
  const warn = (message) => expect(message).toBeUndefined();
  const reader = new ReplayReader('it', run.config, warn);
  const entries = reader.push(file).concat(reader.end());
  return new Scrubber({ header: reader.header, entries }, { warn });
}

const picture = (bridge) =>
  JSON.stringify(
    bridge
      .actors()
      .map(({ id, ref }) => [id, ref?.getSnapshot().value, ref?.getSnapshot().context]),
  );

test.each(FILES)(
  'wherever a %s is scrubbed to, it is as if played from the start',
  (_kind, file) => {
    const scrubber = scrubberOf(file);
    for (const share of [0.9, 0.2, 0.25, 0, 1]) {
      const time = share * scrubber.where.endTime;
      scrubber.seek({ time }, () => undefined);
      expect(picture(scrubber.bridge)).toBe(picture(loadRecording(file).play(time).bridge));
    }
  },
);

test.each(FILES)('in a %s, a step back undoes a step to the next change', (_kind, file) => {
  const scrubber = scrubberOf(file);
  const step = (seek) => {
    scrubber.seek(seek, () => undefined);
    return picture(scrubber.bridge);
  };
  step({ time: 1_000 });
  const [first, second] = [step({ change: 'next' }), step({ change: 'next' })];
  expect(second).not.toBe(first);
  expect(step({ change: 'previous' })).toBe(first);
});
