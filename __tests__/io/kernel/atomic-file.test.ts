// A test cannot cut the power, so this one watches the calls that make a file outlast that.
import * as files from 'node:fs/promises';
import { basename, join } from 'node:path';

import { expect, jest, test } from '@jest/globals';

import { scratchFolder } from '../../support/scratch.js';

let disk: { steps: string[]; isFailing: boolean };

jest.unstable_mockModule('node:fs/promises', () => ({
  ...files,
  async open(path, ...rest) {
    const handle = await files.open(path, ...rest);
    const sync = handle.sync.bind(handle);
    handle.sync = async () => {
      if (disk.isFailing) throw new Error('EIO');
      const content = await files.readFile(path, 'utf8').catch(() => 'the folder');
      await sync();
      disk.steps.push(`synced ${content}`);
    };
    return handle;
  },
  async rename(from, to) {
    disk.steps.push(`renaming to ${basename(to)}`);
    await files.rename(from, to);
  },
}));
const { writeAtomically } = await import('../../../io/kernel/atomic-file.js');

test('the content is on disk before it takes the name, and the name before the write ends', async () => {
  disk = { steps: [], isFailing: false };
  await writeAtomically(join(scratchFolder(), 'state.json'), 'new');

  expect(disk.steps).toEqual(['synced new', 'renaming to state.json', 'synced the folder']);
});

test('content that cannot be synced replaces nothing, and leaves no draft', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'state.json');
  await files.writeFile(path, 'old');
  disk = { steps: [], isFailing: true };

  await expect(writeAtomically(path, 'new')).rejects.toThrow('EIO');
  expect(await files.readFile(path, 'utf8')).toBe('old');
  expect(await files.readdir(folder)).toEqual(['state.json']);
});
