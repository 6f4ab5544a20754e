import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@jest/globals';

import { generateCabin, scoreCabin } from '../../../../bench/harness/cabin.js';
import { describeNeeding } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/scratch.js';

function cancelEcho(farEnd, microphone, rate) {
  const folder = scratchFolder();
  const files = ['far', 'mic', 'out'].map((name) => join(folder, name));
  writeFileSync(files[0], farEnd);
  writeFileSync(files[1], microphone);
  const args = ['--import', 'tsx', 'bench/harness/cancel-echo.ts', ...files, rate];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  return {
    status,
    stderr,
    sent: () => new Int16Array(new Uint8Array(readFileSync(files[2])).buffer),
  };
}

describeNeeding(['ffmpeg'], 'in a generated cabin', () => {
  test('an echo that comes 300 ms late goes, and the driver stays', () => {
    const cabin = generateCabin({ sampleRate: 8_000, delayMs: 300 });
    const microphone = cabin.microphone.slice(0, -3);
    const sent = cancelEcho(cabin.farEnd.slice(0, -1_000), microphone, '8000').sent();

    const { echo, driverAlone } = scoreCabin(cabin, sent);
    expect(sent).toHaveLength(microphone.length);
    expect(echo).toBeGreaterThan(35);
    expect(driverAlone).toBeLessThan(3);
    expect(scoreCabin(cabin, cabin.microphone).echo).toBe(0);
  });
});

test.each([
  ['', '44100', 2, /RATE is one of 8000, 16000, 32000/],
  ['odd', '8000', 1, /mic ends in the middle of a 16-bit sample/],
  ['RIFF', '8000', 1, /mic is a WAV file/],
])('"%s" at %s Hz is refused with the cause', (microphone, rate, status, cause) => {
  expect(cancelEcho('', microphone, rate)).toMatchObject({
    status,
    stderr: expect.stringMatching(cause),
  });
});
