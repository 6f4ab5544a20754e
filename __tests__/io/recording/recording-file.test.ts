import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@jest/globals';

import { headerFor } from '../../../actors/recording/pipeline/header.js';
import { parseConfig } from '../../../actors/parse-config.js';
import { MAX_UNWRITTEN_INPUTS, RecordingFile } from '../../../io/recording/recording-file.js';
import { MAX_KEPT_RECORDINGS, saveNumbered } from '../../../io/recording/recording-folder.js';
import { loadRecording } from '../../../io/recording/recordings.js';
import { eventually } from '../../support/eventually.js';
import { lampSystem } from '../../support/inspector.js';
import { scratchFolder } from '../../support/scratch.js';

async function record({ path = join(scratchFolder(), 'drive.jsonl'), maxBytes = 2 ** 20 } = {}) {
  const house = lampSystem();
  const { system, clock, subsystem } = house;
  const failures = [];
  const header = headerFor({ machines: system.machines(), ports: {}, config: parseConfig({}) });
  const failed = ({ message }) => failures.push(message);
  const file = await RecordingFile.open(system, { path, maxBytes, header, clock, failed });
  const play = (name = path) => loadRecording(name, { subsystems: [subsystem] }).play();
  return { ...house, file, path, play, failures };
}
const contextOf = (replay) => replay.bridge.actor('lamp').ref.getSnapshot().context;

test('inputs reach the disk while it runs, and no timer runs once they have', async () => {
  const { system, clock, file, play } = await record();
  system.send({ type: 'lamp.rate', watts: 7 });
  await eventually(() => {
    clock.advance(1_000);
    expect(contextOf(play()).watts).toBe(7);
  });
  expect(clock.pending).toBe(0);
  await file.close();
});

test('a full file is kept as FILE.1, and the next begins where it ended', async () => {
  const { system, clock, file, path, play } = await record({ maxBytes: 10_000 });
  system.send({ type: 'lamp.label', label: 'x'.repeat(10_000) });
  await eventually(() => {
    clock.advance(1_000);
    expect(contextOf(play(`${path}.1`)).label).toHaveLength(10_000);
  });
  await eventually(() => expect(contextOf(play()).label).toHaveLength(10_000));
  await file.close();
});

test("an earlier run's recording is kept, and any other file is left alone", async () => {
  const first = await record();
  first.system.send({ type: 'lamp.rate', watts: 7 });
  await first.file.close();
  await (await record({ path: first.path })).file.close();
  expect(contextOf(first.play(`${first.path}.1`)).watts).toBe(7);

  writeFileSync(first.path, 'my notes');
  await expect(record({ path: first.path })).rejects.toThrow('it exists and is no recording');
  expect(readFileSync(first.path, 'utf8')).toBe('my notes');
});

test('while the disk stalls, inputs give way to a checkpoint and memory stays bounded', async () => {
  const { system, file, play } = await record();
  const label = 'x'.repeat(256 * MAX_UNWRITTEN_INPUTS);
  system.send({ type: 'lamp.nothing', label });
  system.send({ type: 'lamp.rate', watts: 7 });
  await file.close();
  const replay = play();
  expect([contextOf(replay).watts, file.counters.droppedInputs]).toEqual([7, 1]);
  expect(replay.warnings).toEqual([expect.stringContaining('Inputs are missing')]);
});

test('a full disk is reported once, and ends only the recording', async () => {
  const { system, file, failures } = await record({ path: '/dev/full' });
  system.send({ type: 'lamp.on' });
  await file.close();
  expect(failures).toEqual([expect.stringContaining('the disk is full')]);
});

test('only the newest saved recordings are kept', async () => {
  const folder = scratchFolder();
  for (let count = 0; count < MAX_KEPT_RECORDINGS + 2; count++)
    await saveNumbered(folder, 'crash', 'text');
  expect(readdirSync(folder)).toHaveLength(MAX_KEPT_RECORDINGS);
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(['crash-3.jsonl', 'crash-12.jsonl']));
});
